// expect: valid
// why: The library can find the key of an integer.
import stainless.lang._

object Program {
  def test(): Int = {
    val map = Map(1 -> 2)
    map.valuesPost1(1)
    map.valuesPost2(2)
  }
}
