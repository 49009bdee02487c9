// expect: valid
// why: `unfold` shows the body of one call.
import stainless.annotation._
import stainless.lang._

object Reveal {
  @opaque def next(x: BigInt): BigInt = x + 1
  def claim(x: BigInt): Unit = {
    unfold(next(x))
    assert(next(x) > x)
  }
}
