// expect: invalid
// why: The depth is the number itself.
import stainless.lang._

object Nested {
  def depth[T](x: T, n: BigInt): BigInt = {
    require(n >= 0)
    decreases(n)
    if (n == 0) BigInt(0) else 1 + depth((x, x), n - 1) // fails: postcondition
  }.ensuring(_ == 0)
}
