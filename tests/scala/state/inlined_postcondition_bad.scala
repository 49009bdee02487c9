// expect: invalid
// why: The postcondition holds only for two objects, and the call gives one twice.
import stainless.lang._

object InlinedPostcondition {
  case class Counter(var n: BigInt)
  def bump(first: Counter, second: Counter): Counter = {
    first.n += 1
    second.n += 1
    first // fails: postcondition
  }.ensuring(_ => first.n == 1 + old(first).n)
  def run(counter: Counter): Unit = {
    counter.n -= 5
    bump(counter, counter)
  }
}
