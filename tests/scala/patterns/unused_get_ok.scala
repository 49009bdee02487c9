// expect: valid
// why: `isEmpty` guards the precondition of `get`.
import stainless.lang._

object Program {
  class Share(parts: Int) {
    def isEmpty: Boolean = parts <= 0
    def get: Int = { require(parts > 0); 100 / parts }
  }
  object Shared { def unapply(parts: Int): Share = new Share(parts) }

  def skipped(parts: Int): Unit = parts match {
    case Shared(_) => ()
    case _ => ()
  }
  def constant(parts: Int): Boolean = parts match {
    case Shared(share) => true
    case _ => false
  }
}
