package scala.runtime

object RichLong {
  extension (x: Long) {
    def until(end: Long): LongRange = { require(BigInt(end) - x <= Int.MaxValue); new LongRange(x, end, 1, false) }
    def to(end: Long): LongRange = { require(BigInt(end) - x < Int.MaxValue); new LongRange(x, end, 1, true) }
    def signum: Int = x.compare(0)
    def compareTo(that: Long): Int = x.compare(that)
    def isValidInt: Boolean = Int.MinValue <= x && x <= Int.MaxValue
    @stainless.annotation.wrapping def intValue: Int = x.toInt
    def longValue: Long = x
    def doubleValue: Double = x.toDouble
    def toBinaryString: String = digits(x, 1)
    def toOctalString: String = digits(x, 3)
    def toHexString: String = digits(x, 4)
  }

  /** The bits without a sign, so many to a digit. */
  private[scala] def digits(bits: Long, width: Int): String =
    RichBigInt.digits(if (bits < 0) BigInt(bits) + BigInt("18446744073709551616") else BigInt(bits), width match {
      case 1 => 2
      case 3 => 8
      case _ => 16
    })
}
