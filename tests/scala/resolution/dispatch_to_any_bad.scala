// expect: invalid
// why: a class that takes `Any` for a contravariant parameter is an instance at every argument.
object Dispatched {
  case class Cat()
  sealed trait Scale[-T] { def weigh(x: T): Int }
  case class Constant(n: Int) extends Scale[Any] {
    def weigh(x: Any): Int = n
  }
  def use(scale: Scale[Cat]): Int = scale.weigh(Cat())
  def picked: Int = use(Constant(4))
  def claim(): Unit = assert(picked != 4) // fails: body assertion
}
