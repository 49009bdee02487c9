// expect: valid
// flags: --auto-induction=false
// why: an input that is one of a list of numbers is split into them, and the recursion ends for each
import stainless.lang._

object Capacities {
  def isCapacity(size: Int): Boolean =
    size == 4 || size == 8 || size == 16 || size == 32 || size == 64 ||
      size == 128 || size == 256 || size == 512 || size == 1024 || size == 2048 ||
      size == 4096 || size == 8192 || size == 16384 || size == 32768 || size == 65536 ||
      size == 131072 || size == 262144 || size == 524288 || size == 1048576 || size == 2097152

  def halved(size: Int, used: Int): Int = {
    decreases(if (size > 0) size else 0)
    if (size > 4 && used < (size >>> 2)) halved(size >>> 1, used) else size
  }

  def stays(size: Int, used: Int): Unit = {
    require(isCapacity(size) && 0 <= used && used <= size)
    assert(isCapacity(halved(size, used)) && used <= halved(size, used))
  }
}
