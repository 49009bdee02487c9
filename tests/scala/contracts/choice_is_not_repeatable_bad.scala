// expect: invalid
// confirmed: false
// why: Two choices made for different arguments may differ.
import stainless.lang._

object Choices {
  def any(seed: BigInt): BigInt = choose((x: BigInt) => true)
  def claim(seed: BigInt): Unit = assert(any(seed) == any(seed + 1)) // fails: body assertion
}
