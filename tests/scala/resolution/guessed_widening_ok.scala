// expect: valid
// Scala 3 does not widen a branch that is no literal, and a type test would show that.
object Program {
  def test(small: Int, first: Boolean): Unit = {
    val n: Long = if (first) small else 2L
    assert((n: Any).isInstanceOf[Long])
  }
}
