// expect: unproved
// flags: --check-measures=no --resource-limit=500000
// why: Following the recursion of `wander` would assume the lemma for a larger number, which must not count.
import stainless.lang._

object Lemmas {
  def wander(n: BigInt): BigInt = wander(n + 1)

  def anything(n: BigInt): Boolean = { wander(n) == 7 }.holds // fails: postcondition
}
