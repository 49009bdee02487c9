// expect: invalid
// confirmed: true
// why: The input on which the function loops is shown.
import stainless.lang._

object Stuck {
  def settle(x: BigInt): BigInt = // fails: measure missing
    if (x == 0) x else settle(if (x == 7) x else x / 2) // fails: measure decreases
}
