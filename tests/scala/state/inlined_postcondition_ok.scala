// expect: valid
// why: The copy of the callee meets its postcondition, in which `old` is the start of the call.
import stainless.lang._

object InlinedPostcondition {
  case class Counter(var n: BigInt)
  def bump(first: Counter, second: Counter): Counter = {
    first.n += 1
    second.n += 1
    first
  }.ensuring(_ => first.n > old(first).n)
  def run(counter: Counter): Unit = {
    counter.n -= 5
    bump(counter, counter)
  }
}
