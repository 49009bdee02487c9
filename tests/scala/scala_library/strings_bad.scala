// expect: invalid
// confirmed: true
object Strings {
  def initial(s: String): Char = s(0) // fails: precondition
  def tooLarge(): Int = "2147483648".toInt // fails: precondition
  def digit(c: Char): Unit = { require(c.isDigit); assert(c <= '9') } // fails: body assertion
  def inverse(n: Int): BigInt = BigInt(2).pow(n) // fails: precondition
}
