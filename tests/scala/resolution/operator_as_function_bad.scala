// expect: invalid
// why: `limit.<=` is a function of the right operand, whose left one is evaluated once.
import stainless.collection._

object Limits {
  def above(): Unit = {
    var limit = BigInt(2)
    val isAbove: BigInt => Boolean = limit.<
    limit = 10
    assert(List[BigInt](3, 2).forall(isAbove) && List[BigInt](10).forall(limit.>=)) // fails: body assertion
  }
}
