// expect: rejected
// why: only the result of the less specific overload lies in the union, so scalac calls that one
object UnionAroundOverload {
  case class Box[+T](get: T)
  def f(x: Int): Int = 1
  def f(x: Any): Boolean = true
  def id[T](x: T): T = x
  def isInt(x: Boolean | String): Boolean = x.isInstanceOf[Int]

  def argument = assert(isInt(id(f(1)))) // error: more exactly
  def boxed = {
    val box: Box[Boolean | String] = Box(f(1)) // error: more exactly
    assert(isInt(box.get))
  }
  def function = {
    val g: Int => (Boolean | String) = f // error: more exactly
    assert(isInt(g(1)))
  }
  def unbounded = assert(id(f(1)) == 1)
}
