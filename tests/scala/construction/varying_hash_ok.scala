// expect: valid
// why: A hash that depends on the value alone keeps members in a set.
import stainless.lang._

object Program {
  class Plain
  case class Key(n: Int) {
    override def hashCode: Int = if (n > 0) 1 else 2
  }
  def test(): Unit = assert(Set(Key(1), Key(2)).contains(Key(1)))
}
