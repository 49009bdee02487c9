// expect: valid
// why: a written `using` list is filled with defaults before implicits, and one that is left out the other way round.
object Written {
  case class W(n: Int)
  case class V(n: Int)
  given w: W = W(1)
  def f(using a: V, b: W = W(2)): Int = b.n
  def picked: Int = f(using V(0))
  def claim(): Unit = assert(picked == 2)
}

object LeftOut {
  case class W(n: Int)
  case class V(n: Int)
  given w: W = W(1)
  def f(using a: V = V(5), b: W = W(2)): Int = b.n
  def picked: Int = f
  def claim(): Unit = assert(picked == 1)
}
