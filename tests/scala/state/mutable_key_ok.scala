// expect: valid
// why: A number taken from the object is a key that stays.
import stainless.lang._

object MutableKey {
  case class Counter(var n: BigInt)
  def run(): Unit = {
    val seen = MutableMap.withDefaultValue[BigInt, Boolean](() => false)
    val counter = Counter(0)
    seen(counter.n) = true
    counter.n = 5
    assert(seen(0))
  }
}
