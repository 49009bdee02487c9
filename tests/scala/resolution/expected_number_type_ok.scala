// expect: valid
// The expected type decides the type of a literal, and whether branches are widened.
object Program {
  def mask(): Unit = { val all: Long = 2147483648; assert(all > 0L) }
  def branch(): Unit = { val n: Any = true match { case true => 1; case false => 2L }; assert(n.isInstanceOf[Int]) }
}
