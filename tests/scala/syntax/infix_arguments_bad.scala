// expect: invalid
// An infix operator takes parentheses as its list of arguments, which may be named.
object Program {
  case class Calc() {
    def minus(a: BigInt, b: BigInt): BigInt = a - b
    def same(n: Int): Int = n
    def +:(a: Int, b: Int): Int = 1
    def +:(pair: (Long, Long)): Int = 2
  }
  def testNamed(): Unit = assert((Calc() minus (b = 1, a = 3)) == -2) // fails: body assertion
  def testOneNamed(): Unit = { var n = 0; val result = Calc() same (n = 4); assert(n == 4) } // fails: body assertion
  def testLeftOperand(): Unit = assert(((0, 0) +: Calc()) == 2) // fails: body assertion
}
