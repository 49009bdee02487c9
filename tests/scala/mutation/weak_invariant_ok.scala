// expect: valid
// why: The invariant carries what the postcondition needs.
import stainless.lang._

object Doubling {
  def double(n: BigInt): BigInt = {
    require(n >= 0)
    var i = BigInt(0)
    var sum = BigInt(0)
    (while (i < n) {
      i += 1
      sum += 2
      assert(sum == 2 * i)
    }).invariant(sum == 2 * i)
    sum
  }
}
