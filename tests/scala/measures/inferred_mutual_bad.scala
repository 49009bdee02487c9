// expect: invalid
// why: One of the two hands the list back unchanged.
import stainless.collection._
import stainless.lang._

object Parity {
  def even(xs: List[BigInt]): Boolean = xs.isEmpty || odd(xs) // fails: measure missing, measure decreases
  def odd(xs: List[BigInt]): Boolean = !even(xs) // fails: measure missing, measure decreases
}
