// expect: valid
// why: The two arguments are ordered lexicographically.
import stainless.lang._

object Ackermann {
  def a(m: BigInt, n: BigInt): BigInt = {
    require(m >= 0 && n >= 0)
    if (m == 0) n + 1 else if (n == 0) a(m - 1, 1) else a(m - 1, a(m, n - 1))
  }.ensuring(_ >= 0)
}
