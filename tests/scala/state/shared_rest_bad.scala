// expect: invalid
// why: One way through the branches reaches the division with a zero.
import stainless.lang._

object SharedRest {
  def ratio(x: BigInt, y: BigInt): BigInt = {
    var scale = BigInt(1)
    if (x > 0) {
      if (y == 0) return 0
      scale = 2
    } else if (y > 0) return 0
    val quotient = scale * x / y // fails: division by zero
    assert(scale == 2 || x <= 0)
    if (quotient < 0) -quotient else quotient
  }.ensuring(_ >= 0)
}
