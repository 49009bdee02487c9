// expect: valid
// A sign after the first parentheses of a condition is an infix operator, if `then` or `do` follows.
object Program {
  def isOne(a: BigInt): Boolean = if (a + 1) - 2 == 0 then true else false
  def sign(c: Boolean): Int = if (c) -1 else 1
  def conditional(): Unit = assert(isOne(1) && sign(true) == -1)
  def loop(): Unit = {
    var a = BigInt(0)
    while (a + 1) - 2 < 0 do a += 1
    assert(a >= 1)
  }
}
