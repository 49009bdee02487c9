// expect: rejected
// why: The key changes inside the map.
import stainless.lang._

object MutableKey {
  case class Counter(var n: BigInt)
  def run(): Unit = {
    val seen = MutableMap.withDefaultValue[Counter, Boolean](() => false)
    val counter = Counter(0)
    seen(counter) = true // error: a key of a `MutableMap` that can change
    counter.n = 5
    assert(seen(Counter(0)))
  }
}
