// expect: invalid
// The inferred type of an argument is settled first, and may then be widened.
object Program {
  def f(x: Long): Int = 1
  def f(x: Any): Int = 2
  def id[T](x: T): T = x
  def widened(): Unit = assert(f(id(1)) == 2) // fails: body assertion
}
