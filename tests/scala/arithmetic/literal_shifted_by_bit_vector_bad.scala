// expect: invalid
// why: A literal that is shifted by a bit-vector has the type of that.
import stainless.math.BitVectors._

object Flags {
  def flag(at: UInt8): UInt8 = {
    require(at < 8)
    3 << at // fails: postcondition
  }.ensuring(bits => at != 7 || bits == 192)
}
