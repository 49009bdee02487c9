// expect: valid
// To choose an overload, scalac widens neither a conditional nor the parameter of an expected function.
object Program {
  def f(x: Long): Int = 1
  def f(x: Any): Int = 2
  def conditional(c: Boolean): Unit = assert(f(if (c) 1L else 2L) == 1)
  def cases(c: Boolean): Unit = assert(f(c match { case true => 1L; case _ => 2L }) == 1)
  def expanded(): Unit = {
    val g: Long => Int = f
    assert(g(1) == 1)
  }
}
