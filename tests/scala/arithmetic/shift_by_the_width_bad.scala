// expect: invalid
// why: A count may equal the width, and the JVM then shifts by zero.
object Masks {
  def high(bits: Int): Int = {
    require(0 <= bits && bits <= 32)
    -1 << (32 - bits) // fails: postcondition
  }.ensuring(mask => bits != 0 || mask == 0)

  def low(bits: Long): Long = {
    require(0 < bits && bits <= 65)
    1L << bits // fails: shift semantics
  }
}
