// expect: invalid
// The conversion from `Any` is the one that runs.
case class Wrapper(n: Int)

object Program {
  given Conversion[Any, Wrapper] = x => Wrapper(1)
  def wrapped: Wrapper = "text"
  def claim(): Unit = assert(wrapped.n == 2) // fails: body assertion
}
