// expect: valid
// The expected type decides what a hexadecimal literal means, and whether branches are widened.
object Program {
  def mask(): Unit = { val all: Long = 0x80000000; assert(all > 0L) }
  def branch(): Unit = { val n: Any = true match { case true => 1; case false => 2L }; assert(n.isInstanceOf[Int]) }
}
