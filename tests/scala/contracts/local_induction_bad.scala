// expect: invalid
// `@induct` on a local lemma does not prove its base case.
import stainless.annotation._

object LocalInduction {
  def count(n: BigInt): BigInt = if (n <= 0) BigInt(0) else 1 + count(n - 1)

  def f(x: BigInt): Unit = {
    def lemma(@induct n: BigInt): Unit = { () }.ensuring(_ => count(n) > n) // fails: postcondition
    lemma(x)
    assert(count(x) > x)
  }
}
