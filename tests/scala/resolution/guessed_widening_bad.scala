// expect: rejected
// Scala 3 does not widen a branch that is no literal, and a type test would show that.
object Program {
  def test(small: Int, first: Boolean): Unit = {
    val n = if (first) small else 2L // error: mixing types of numbers
    assert((n: Any).isInstanceOf[Long])
  }
}
