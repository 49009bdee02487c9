// expect: valid
// why: the raw bits of a number are its bits, and those of a NaN are some NaN's
object Bits {
  def ofNumber(x: Double): Long = {
    require(!x.isNaN)
    java.lang.Double.doubleToRawLongBits(x)
  }.ensuring(_ == java.lang.Double.doubleToLongBits(x))

  def ofNaN(x: Float): Int = {
    require(x.isNaN)
    java.lang.Float.floatToRawIntBits(x)
  }.ensuring(_ != 0)
}
