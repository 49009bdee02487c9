// expect: rejected
// Through generic code, a conversion that gives a `Wrapper` is taken for one that gives an `Any`.
case class Wrapper(n: Int)

object Program {
  given toWrapper: Conversion[Any, Wrapper] = x => Wrapper(1) // error: variance in a class with a subclass that fixes
  def through[T](conversion: Conversion[Any, T]): T = conversion("text")
  def widened: Any = through[Any](toWrapper)
}
