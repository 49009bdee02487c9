// expect: valid
// why: The code after the branches knows which of them have returned.
import stainless.lang._

object SharedRest {
  def ratio(x: BigInt, y: BigInt): BigInt = {
    var scale = BigInt(1)
    if (x > 0) {
      if (y == 0) return 0
      scale = 2
    } else if (y == 0) return 0
    val quotient = scale * x / y
    assert(scale == 2 || x <= 0)
    if (quotient < 0) -quotient else quotient
  }.ensuring(_ >= 0)
}
