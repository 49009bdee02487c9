// expect: valid
// why: a class may have two roots if it passes the same arguments to both

object Roots {
  sealed trait Holder[T]
  sealed trait Named[T]
  case class Cell[T](value: T) extends Holder[T] with Named[T]
  def same(x: Named[Unit], y: Named[Unit]): Unit = assert(x == y)
}
