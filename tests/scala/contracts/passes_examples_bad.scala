// expect: invalid
// confirmed: true
// why: One example is wrong.
import stainless.lang._

object Examples {
  def square(x: BigInt): BigInt = {
    x * x // fails: postcondition
  }.ensuring(result => (x, result) passes { case n if n == 3 => BigInt(6) })
}
