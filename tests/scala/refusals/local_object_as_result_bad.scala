// expect: rejected
// why: Generic code compares the local objects of two calls.
import stainless.lang._

object Program {
  def same[T](left: T, right: T): Boolean = left == right
  def token() = { case object Token; Token } // error: the local object `Token`
  def test(): Unit = assert(same(token(), token()))
}
