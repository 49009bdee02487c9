// expect: valid
// why: An object at the top is the same in every call.
import stainless.lang._

object Program {
  def same[T](left: T, right: T): Boolean = left == right
  case object Token
  def token() = { Token }
  def test(): Unit = assert(same(token(), token()))
}
