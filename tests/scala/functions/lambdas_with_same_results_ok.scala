// expect: valid
// flags: --auto-induction=false
// why: `map` only applies its argument, so lambdas with the same results give the same list
import stainless.collection._

object Mapped {
  def doubled(numbers: List[BigInt]): Unit =
    assert(numbers.map(n => n + n) == numbers.map(n => 2 * n))
}
