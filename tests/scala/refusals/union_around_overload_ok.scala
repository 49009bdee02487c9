// expect: valid
// why: the result of the more specific overload lies in the union
object UnionAroundOverload {
  case class Box[+T](get: T)
  def f(x: Int): Int = 1
  def f(x: Any): Boolean = true
  def id[T](x: T): T = x
  def isInt(x: Int | String): Boolean = x.isInstanceOf[Int]

  def argument = assert(isInt(id(f(1))))
  def boxed = {
    val box: Box[Int | String] = Box(f(1))
    assert(isInt(box.get))
  }
  def function = {
    val g: Int => (Int | String) = f
    assert(isInt(g(1)))
  }
  def unbounded = assert(id(f(1)) == 1)
}
