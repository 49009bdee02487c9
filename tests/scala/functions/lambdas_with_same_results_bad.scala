// expect: invalid
// flags: --auto-induction=false
// why: these lambdas differ at some elements
import stainless.collection._

object Mapped {
  def doubled(numbers: List[BigInt]): Unit =
    assert(numbers.map(n => n + n) == numbers.map(n => n * n)) // fails: body assertion
}
