// expect: rejected
// why: The assertion writes to `counter` under another name.
import stainless.lang._

object AssertionWritesThroughSharer {
  case class Counter(var n: BigInt)
  def bump(counter: Counter): Boolean = { counter.n = 1; true }
  def same(counter: Counter): Counter = counter
  def run(): Unit = {
    val counter = Counter(0)
    assert(bump(same(counter))) // error: an assertion must not have effects
    assert(counter.n == 0)
  }
}
