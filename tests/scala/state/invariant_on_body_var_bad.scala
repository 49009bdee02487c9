// expect: invalid
// why: The write breaks the invariant.
import stainless.lang._

final class Counter {
  private var n: BigInt = 0
  require(n >= 0)
  def step(): Unit = n -= 1 // fails: class invariant
}
