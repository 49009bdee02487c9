// expect: valid
// why: The elements are compared.
import stainless.lang._

object Arrays {
  def claim: Unit = assert(Array(1)(0) == Array(1)(0))
}
