// expect: valid
// why: An object at the top is the same in every call.
import stainless.lang._

object Program {
  case object Token
  def isOwn(earlier: Any, again: Boolean): Boolean = {
    decreases(again)
    if (again) isOwn(Token, false)
    else earlier match {
      case Token => true
      case _ => false
    }
  }
}
