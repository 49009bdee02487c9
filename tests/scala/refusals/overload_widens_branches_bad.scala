// expect: rejected
// To choose an overload, scalac widens neither a conditional nor the parameter of an expected function.
object Program {
  def f(x: Long): Int = 1
  def f(x: Any): Int = 2
  def conditional(c: Boolean): Unit = assert(f(if (c) 1 else 2) == 1) // error: an overload of `f` that must widen this
  def cases(c: Boolean): Unit = assert(f(c match { case true => 1; case _ => 2 }) == 1) // error: an overload of `f` that must widen this
  def expanded(): Unit = {
    val g: Int => Int = f // error: an overload of `f` that must widen this
    assert(g(1) == 1)
  }
}
