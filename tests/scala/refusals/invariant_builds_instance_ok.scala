// expect: valid
// why: The invariant only reads.
import stainless.lang._

object Circular {
  case class Even(n: BigInt) {
    require(n % 2 == 0)
  }
}
