// expect: rejected
// why: The library would search for NaN, and not find it.
import stainless.lang._

object Program {
  def test(): Int = {
    val map = Map(1 -> Double.NaN)
    map.valuesPost1(1)
    map.valuesPost2(Double.NaN) // error: in generic code
  }
}
