// expect: rejected
// why: `Named` does not say which `Holder` a value is, so its values are not all alike

object Roots {
  sealed trait Holder[T]
  sealed trait Named
  case class Cell[T](value: T) extends Holder[T] with Named
  def same(x: Named, y: Named): Unit = assert(x == y) // error: passes other type arguments to a second parent
}
