// expect: rejected
// why: A local object comes back as an `Any` from another call.
import stainless.lang._

object Program {
  def isOwn(earlier: Any, again: Boolean): Boolean = {
    decreases(again)
    case object Token
    if (again) isOwn(Token, false)
    else earlier match {
      case Token => true // error: `Token`
      case _ => false
    }
  }
}
