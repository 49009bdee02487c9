// expect: valid
// why: The pair is inferred to descend on the list.
import stainless.collection._
import stainless.lang._

object Parity {
  def even(xs: List[BigInt]): Boolean = xs.isEmpty || odd(xs.tail)
  def odd(xs: List[BigInt]): Boolean = !even(xs)
}
