// expect: invalid
// why: two NaNs may differ in their raw bits
object Bits {
  def alike(x: Double, y: Double): Unit = {
    require(x.isNaN && y.isNaN)
    val (left, right) = (java.lang.Double.doubleToRawLongBits(x), java.lang.Double.doubleToRawLongBits(y))
    assert(left == right) // fails: body assertion
  }
}
