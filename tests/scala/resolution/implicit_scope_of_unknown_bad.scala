// expect: invalid
// why: the bound of a type argument that is still unknown is searched for implicits.
object Bound {
  case class TC[T](n: Int)
  case class A(); object A { given t: TC[A] = TC(1) }
  def f[T <: A](using t: TC[T] = TC[T](2)): Int = t.n
  def picked: Int = f
  def claim(): Unit = assert(picked != 1) // fails: body assertion
}
