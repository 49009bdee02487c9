// expect: invalid
// why: The JVM calls `get` even if nothing uses its value.
import stainless.lang._

object Program {
  class Share(parts: Int) {
    def isEmpty: Boolean = false
    def get: Int = { require(parts > 0); 100 / parts }
  }
  object Shared { def unapply(parts: Int): Share = new Share(parts) }

  def skipped(parts: Int): Unit = parts match {
    case Shared(_) => () // fails: precondition
    case _ => ()
  }
  def constant(parts: Int): Boolean = parts match {
    case Shared(share) => true // fails: precondition
    case _ => false
  }
}
