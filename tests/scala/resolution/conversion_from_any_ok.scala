// expect: valid
// why: No code takes the conversion for one that gives an `Any`, so it is known to give a `Wrapper`.
case class Wrapper(n: Int)

object Program {
  given Conversion[Any, Wrapper] = x => Wrapper(1)
  def wrapped: Wrapper = "text"
  def claim(): Unit = assert(wrapped.n == 1)
}
