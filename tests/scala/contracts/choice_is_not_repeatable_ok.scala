// expect: valid
// why: One choice is equal to itself.
import stainless.lang._

object Choices {
  def any(seed: BigInt): BigInt = choose((x: BigInt) => true)
  def claim(seed: BigInt): Unit = assert(any(seed) == any(seed))
}
