package java.lang

import stainless.annotation._

object Float {
  final val MAX_VALUE = 3.4028235e38f
  final val MIN_VALUE = 1.4e-45f
  final val MIN_NORMAL = 1.17549435e-38f
  final val MAX_EXPONENT = 127
  final val MIN_EXPONENT = -126
  final val SIZE = 32
  final val BYTES = 4
  def POSITIVE_INFINITY: scala.Float = scala.Float.PositiveInfinity
  def NEGATIVE_INFINITY: scala.Float = scala.Float.NegativeInfinity
  def NaN: scala.Float = scala.Float.NaN

  @primitive("float.isNaN") def isNaN(x: scala.Float): Boolean
  @primitive("float.isInfinite") def isInfinite(x: scala.Float): Boolean
  @primitive("float.encode") def floatToIntBits(x: scala.Float): Int
  @primitive("float.decodeFloat") def intBitsToFloat(bits: Int): scala.Float

  def isFinite(x: scala.Float): Boolean = x.isFinite

  def floatToRawIntBits(x: scala.Float): scala.Int = if (x.isNaN) bitsOfNaN() else floatToIntBits(x)

  /** A proof has one NaN and the JVM has many, so no two calls are known to agree. */
  @extern private def bitsOfNaN(): scala.Int = {
    ??? : scala.Int
  }.ensuring(bits => intBitsToFloat(bits).isNaN)
}

object Double {
  final val MAX_VALUE = 1.7976931348623157e308
  final val MIN_VALUE = 4.9e-324
  final val MIN_NORMAL = 2.2250738585072014e-308
  final val MAX_EXPONENT = 1023
  final val MIN_EXPONENT = -1022
  final val SIZE = 64
  final val BYTES = 8
  def POSITIVE_INFINITY: scala.Double = scala.Double.PositiveInfinity
  def NEGATIVE_INFINITY: scala.Double = scala.Double.NegativeInfinity
  def NaN: scala.Double = scala.Double.NaN

  @primitive("float.isNaN") def isNaN(x: scala.Double): Boolean
  @primitive("float.isInfinite") def isInfinite(x: scala.Double): Boolean
  @primitive("float.encode") def doubleToLongBits(x: scala.Double): scala.Long
  @primitive("float.decodeDouble") def longBitsToDouble(bits: scala.Long): scala.Double

  def isFinite(x: scala.Double): Boolean = x.isFinite

  def doubleToRawLongBits(x: scala.Double): scala.Long = if (x.isNaN) bitsOfNaN() else doubleToLongBits(x)

  /** A proof has one NaN and the JVM has many, so no two calls are known to agree. */
  @extern private def bitsOfNaN(): scala.Long = {
    ??? : scala.Long
  }.ensuring(bits => longBitsToDouble(bits).isNaN)
}
