// expect: invalid
// confirmed: false
// why: The program is right, but the invariant does not show it.
import stainless.lang._

object Doubling {
  def double(n: BigInt): BigInt = {
    require(n >= 0)
    var i = BigInt(0)
    var sum = BigInt(0)
    (while (i < n) {
      i += 1
      sum += 2
      assert(sum == 2 * i) // fails: body assertion
    }).invariant(true)
    sum
  }
}
