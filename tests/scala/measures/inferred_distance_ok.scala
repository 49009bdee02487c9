// expect: valid
// why: The distance to the limit is read from the guard.
import stainless.lang._

object Climb {
  def climb(i: BigInt, limit: BigInt): BigInt = if (i < limit) climb(i + 2, limit) else i
}
