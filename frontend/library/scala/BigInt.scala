package scala

object BigInt {
  @primitive("convert") def apply(value: Int): BigInt
  @primitive("convert") def apply(value: Long): BigInt
  @primitive("syntax.parseBigInt") def apply(digits: String): BigInt
  @primitive("convert") def unapply(value: BigInt): Int

  extension (x: BigInt) {
    def abs: BigInt = if (x < 0) -x else x
    def max(y: BigInt): BigInt = if (x < y) y else x
    def min(y: BigInt): BigInt = if (x < y) x else y
  }
}
