// expect: rejected
// why: The invariant is checked when the `lazy val` is forced, after the write.
import stainless.lang._

object LazyValWithInvariant {
  case class Counter(var n: BigInt)
  case class Share(counter: Counter, parts: BigInt) { require(counter.n > 0) }
  def run(): Unit = {
    val counter = Counter(1)
    lazy val parts: BigInt = Share(counter, 5).parts // error: computed once from state
    counter.n = 0
    assert(parts == 5)
  }
}
