// expect: unknown
// why: The counter can step over the limit.
import stainless.lang._

object Climb {
  def climb(i: BigInt, limit: BigInt): BigInt = if (i != limit) climb(i + 2, limit) else i // fails: measure missing
}
