package scala.runtime

import stainless.annotation.wrapping

@wrapping
object RichDouble {
  extension (x: Double) {
    def floor: Double = math.floor(x)
    def ceil: Double = math.ceil(x)
    def round: Long = math.round(x)
    def sign: Double = math.signum(x)
    def isWhole: Boolean = x.isFinite && math.floor(x) == x
    def intValue: Int = x.toInt
    def longValue: Long = x.toLong
    def doubleValue: Double = x
    def compare(that: Double): Int = totally(x, that)
    def compareTo(that: Double): Int = totally(x, that)
  }

  /** `-0.0` is below `0.0`, and NaN above all. */
  private[scala] def totally(x: Double, y: Double): Int =
    if (x.equiv(y)) 0 else if (x < y || y.isNaN || x == y && x.equiv(-0.0)) -1 else 1
}
