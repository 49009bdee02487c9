// expect: valid
// why: The function agrees with its examples.
import stainless.lang._

object Examples {
  def square(x: BigInt): BigInt = {
    x * x
  }.ensuring(result => (x, result) passes { case n if n == 3 => BigInt(9) })
}
