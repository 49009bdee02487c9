package stainless

/** The layout of a `Float`. */
object FloatConsts {
  val SIZE: Int = 32
  val PRECISION: Int = 24
  val SIGNIFICAND_WIDTH: Int = 24
  val MAX_EXPONENT: Int = 127
  val MIN_EXPONENT: Int = -126
  val MIN_SUB_EXPONENT: Int = -149
  val EXP_BIAS: Int = 127
  val SIGN_BIT_MASK: Int = 0x80000000
  val EXP_BIT_MASK: Int = 0x7f800000
  val SIGNIF_BIT_MASK: Int = 0x007fffff
  val MAG_BIT_MASK: Int = 0x7fffffff
}

/** The layout of a `Double`. */
object DoubleConsts {
  val SIZE: Int = 64
  val PRECISION: Int = 53
  val SIGNIFICAND_WIDTH: Int = 53
  val MAX_EXPONENT: Int = 1023
  val MIN_EXPONENT: Int = -1022
  val MIN_SUB_EXPONENT: Int = -1074
  val MIN_NORMAL: Double = 2.2250738585072014e-308
  val EXP_BIAS: Int = 1023
  val SIGN_BIT_MASK: Long = 0x8000000000000000L
  val EXP_BIT_MASK: Long = 0x7ff0000000000000L
  val SIGNIF_BIT_MASK: Long = 0x000fffffffffffffL
  val MAG_BIT_MASK: Long = 0x7fffffffffffffffL
}
