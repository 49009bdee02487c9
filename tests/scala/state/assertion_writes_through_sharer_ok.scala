// expect: valid
// why: An assertion may write to an object that it has made.
import stainless.lang._

object AssertionWritesThroughSharer {
  case class Counter(var n: BigInt)
  def bump(counter: Counter): Boolean = { counter.n = 1; true }
  def same(counter: Counter): Counter = counter
  def run(): Unit = {
    val counter = Counter(0)
    assert(bump(same(Counter(0))))
    assert(counter.n == 0)
  }
}
