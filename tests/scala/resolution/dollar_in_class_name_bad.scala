// expect: rejected
// why: On the JVM, a class with such a name is that of an object.
import stainless.lang._

object Program {
  class Tally$(var n: Int) // error: a name with a `$`
  def test(): Unit = {
    val original = new Tally$(1)
    val copy = freshCopy(original)
    copy.n = 2
    assert(original.n == 1)
  }
}
