// expect: invalid
// why: A call in a postcondition is a recursive call, so the postcondition cannot assume itself.
import stainless.lang._

object Echo {
  def echo(n: BigInt): BigInt = {
    require(n >= 0)
    decreases(n)
    n
  }.ensuring(r => echo(n) == r + 1) // fails: measure decreases
}
