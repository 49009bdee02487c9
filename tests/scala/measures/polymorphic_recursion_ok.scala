// expect: valid
// why: The type argument may grow while the measure falls.
import stainless.lang._

object Nested {
  def depth[T](x: T, n: BigInt): BigInt = {
    require(n >= 0)
    decreases(n)
    if (n == 0) BigInt(0) else 1 + depth((x, x), n - 1)
  }.ensuring(_ == n)
}
