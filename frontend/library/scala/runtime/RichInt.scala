package scala.runtime

object RichInt {
  extension (x: Int) {
    def until(end: Int): Range = new Range(x, end, 1, false)
    def until(end: Int, step: Int): Range = { require(step != 0); new Range(x, end, step, false) }
    def to(end: Int): Range = new Range(x, end, 1, true)
    def to(end: Int, step: Int): Range = { require(step != 0); new Range(x, end, step, true) }
    def signum: Int = x.sign
    def compareTo(that: Int): Int = x.compare(that)
    def intValue: Int = x
    def longValue: Long = x
    def doubleValue: Double = x
    def toBinaryString: String = RichLong.digits(x & 0xffffffffL, 1)
    def toOctalString: String = RichLong.digits(x & 0xffffffffL, 3)
    def toHexString: String = RichLong.digits(x & 0xffffffffL, 4)
  }

  /** Adds up the bits in groups of two, four and eight. */
  @stainless.annotation.wrapping def ones(x: Int): Int = {
    val pairs = (x & 0x55555555) + ((x >>> 1) & 0x55555555)
    val nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333)
    val bytes = (nibbles & 0x0f0f0f0f) + ((nibbles >>> 4) & 0x0f0f0f0f)
    (bytes & 0xff) + ((bytes >>> 8) & 0xff) + ((bytes >>> 16) & 0xff) + (bytes >>> 24)
  }
}
