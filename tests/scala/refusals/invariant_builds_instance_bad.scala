// expect: rejected
// why: Checking the invariant would build an instance, and check it again.
import stainless.lang._

object Circular {
  case class Even(n: BigInt) {
    require(Even(n + 2).n % 2 == 0) // error: check the invariant again
  }
}
