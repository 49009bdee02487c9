// expect: rejected
// why: A set loses a member whose hash changes.
import stainless.lang._

object Program {
  class Plain
  case class Key(n: Int) {
    override def hashCode: Int = if (new Plain().toString == "a") 1 else 2 // error: cannot depend on input
  }
  def test(): Unit = assert(Set(Key(1), Key(2)).contains(Key(1)))
}
