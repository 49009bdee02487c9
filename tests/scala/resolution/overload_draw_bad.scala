// expect: invalid
// In a draw, the next argument list decides, then the need for more arguments, and then defaults.
object Program {
  def curried(n: Int)(flag: Boolean): Int = 1
  def curried(n: Int)(text: String): Int = 2
  def testLaterList(): Unit = assert(curried(0)("") == 1) // fails: body assertion

  def partial(n: Int)(m: Int): Int = 1
  def partial(n: Int): Int = 2
  def testComplete(): Unit = { val result = partial(0); assert(result == 1) } // fails: body assertion

  def padded(n: Int, width: Int = 8): Int = 1
  def padded(n: Int): Int = 2
  def testNoDefaults(): Unit = assert(padded(0) == 1) // fails: body assertion
}
