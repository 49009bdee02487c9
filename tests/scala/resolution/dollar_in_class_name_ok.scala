// expect: valid
// why: A copy shares nothing with its original.
import stainless.lang._

object Program {
  class Tally(var n: Int)
  def test(): Unit = {
    val original = new Tally(1)
    val copy = freshCopy(original)
    copy.n = 2
    assert(original.n == 1)
  }
}
