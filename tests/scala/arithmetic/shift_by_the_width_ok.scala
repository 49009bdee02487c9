// expect: valid
// why: A count may equal the width, and the JVM then shifts by zero.
object Masks {
  def high(bits: Int): Int = {
    require(0 <= bits && bits <= 32)
    -1 << (32 - bits) // warning: can equal the width
  }.ensuring(mask => bits != 0 || mask == -1)

  def low(bits: Long): Long = {
    require(0 < bits && bits <= 63)
    1L << bits
  }
}
