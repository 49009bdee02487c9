package java.lang

object Float {
  @primitive("float.isNaN") def isNaN(x: scala.Float): Boolean
  @primitive("float.isInfinite") def isInfinite(x: scala.Float): Boolean
  @primitive("float.encode") def floatToIntBits(x: scala.Float): Int
  @primitive("float.decodeFloat") def intBitsToFloat(bits: Int): scala.Float

  def isFinite(x: scala.Float): Boolean = x.isFinite
}

object Double {
  @primitive("float.isNaN") def isNaN(x: scala.Double): Boolean
  @primitive("float.isInfinite") def isInfinite(x: scala.Double): Boolean
  @primitive("float.encode") def doubleToLongBits(x: scala.Double): Long
  @primitive("float.decodeDouble") def longBitsToDouble(bits: Long): scala.Double

  def isFinite(x: scala.Double): Boolean = x.isFinite
}
