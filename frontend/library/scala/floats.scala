package scala

import stainless.annotation._

object Float {
  val MaxValue: Float = 3.4028235e38f
  val MinValue: Float = -3.4028235e38f
  val MinPositiveValue: Float = 1.4e-45f
  def PositiveInfinity: Float = 1.0f / 0.0f
  def NegativeInfinity: Float = -1.0f / 0.0f
  def NaN: Float = 0.0f / 0.0f

  extension (x: Float) {
    @primitive("float.isNaN") def isNaN: Boolean
    @primitive("float.isInfinite") def isInfinite: Boolean
    @primitive("float.isInfinite") def isInfinity: Boolean
    @primitive("float.abs") def abs: Float

    /** Unlike `==`, it holds of two NaNs and tells the two zeros apart. */
    @primitive("float.same") def equiv(that: Float): Boolean

    def isFinite: Boolean = !x.isNaN && !x.isInfinite
    def isPosInfinity: Boolean = x.equiv(PositiveInfinity)
    def isNegInfinity: Boolean = x.equiv(NegativeInfinity)
    @wrapping def isZero: Boolean = x == 0.0f
    @wrapping def isPositive: Boolean = x > 0.0f || x.equiv(0.0f)
    @wrapping def isNegative: Boolean = x < 0.0f || x.equiv(-0.0f)

    @wrapping def min(y: Float): Float = if (x.isNaN || x < y || x == y && x.equiv(-0.0f)) x else y
    @wrapping def max(y: Float): Float = if (x.isNaN || x > y || x == y && x.equiv(0.0f)) x else y

    def toRadians: Float = (x.toDouble * 0.017453292519943295).toFloat
    def toDegrees: Float = (x.toDouble * 57.29577951308232).toFloat
  }
}

object Double {
  val MaxValue: Double = 1.7976931348623157e308
  val MinValue: Double = -1.7976931348623157e308
  val MinPositiveValue: Double = 4.9e-324
  def PositiveInfinity: Double = 1.0 / 0.0
  def NegativeInfinity: Double = -1.0 / 0.0
  def NaN: Double = 0.0 / 0.0

  extension (x: Double) {
    @primitive("float.isNaN") def isNaN: Boolean
    @primitive("float.isInfinite") def isInfinite: Boolean
    @primitive("float.isInfinite") def isInfinity: Boolean
    @primitive("float.abs") def abs: Double

    /** Unlike `==`, it holds of two NaNs and tells the two zeros apart. */
    @primitive("float.same") def equiv(that: Double): Boolean

    def isFinite: Boolean = !x.isNaN && !x.isInfinite
    def isPosInfinity: Boolean = x.equiv(PositiveInfinity)
    def isNegInfinity: Boolean = x.equiv(NegativeInfinity)
    @wrapping def isZero: Boolean = x == 0.0
    @wrapping def isPositive: Boolean = x > 0.0 || x.equiv(0.0)
    @wrapping def isNegative: Boolean = x < 0.0 || x.equiv(-0.0)

    @wrapping def min(y: Double): Double = if (x.isNaN || x < y || x == y && x.equiv(-0.0)) x else y
    @wrapping def max(y: Double): Double = if (x.isNaN || x > y || x == y && x.equiv(0.0)) x else y

    def toRadians: Double = x * 0.017453292519943295
    def toDegrees: Double = x * 57.29577951308232
  }
}
