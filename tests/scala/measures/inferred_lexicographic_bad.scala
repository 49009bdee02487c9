// expect: unproved
// why: The second call raises the first argument again.
import stainless.lang._

object Ackermann {
  def a(m: BigInt, n: BigInt): BigInt = { // fails: measure missing
    require(m >= 0 && n >= 0)
    if (m == 0) n + 1 else if (n == 0) a(m - 1, 1) else a(m, a(m, n - 1)) // fails: measure decreases
  }.ensuring(_ >= 0)
}
