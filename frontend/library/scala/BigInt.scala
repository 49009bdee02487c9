package scala

object BigInt {
  @primitive("syntax.convert") def apply(value: Int): BigInt
  @primitive("syntax.convert") def apply(value: Long): BigInt
  @primitive("syntax.parseBigInt") def apply(digits: String): BigInt
  @primitive("syntax.convert") def unapply(value: BigInt): Int

  extension (x: BigInt) {
    def abs: BigInt = if (x < 0) -x else x
    def signum: Int = if (x < 0) -1 else if (x > 0) 1 else 0
    def compare(y: BigInt): Int = (x - y).signum
    def isValidInt: Boolean = Int.MinValue <= x && x <= Int.MaxValue
    def isValidLong: Boolean = Long.MinValue <= x && x <= Long.MaxValue
    def max(y: BigInt): BigInt = if (x < y) y else x
    def min(y: BigInt): BigInt = if (x < y) x else y
  }
}
