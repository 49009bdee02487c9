// expect: invalid
// The expected type decides what a hexadecimal literal means, and whether branches are widened.
object Program {
  def mask(): Unit = { val all: Long = 0x80000000; assert(all < 0L) } // fails: body assertion
  def branch(): Unit = { val n: Any = true match { case true => 1; case false => 2L }; assert(n.isInstanceOf[Long]) } // fails: body assertion
}
