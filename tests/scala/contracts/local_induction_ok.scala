// expect: valid
// `@induct` makes a local lemma recursive.
import stainless.annotation._

object LocalInduction {
  def count(n: BigInt): BigInt = if (n <= 0) BigInt(0) else 1 + count(n - 1)

  def f(x: BigInt): Unit = {
    def lemma(@induct n: BigInt): Unit = { () }.ensuring(_ => count(n) >= n)
    lemma(x)
    assert(count(x) >= x)
  }
}
