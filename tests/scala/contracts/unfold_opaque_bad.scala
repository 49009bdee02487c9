// expect: invalid
// confirmed: false
// why: The body is shown only for the call that is unfolded.
import stainless.annotation._
import stainless.lang._

object Reveal {
  @opaque def next(x: BigInt): BigInt = x + 1
  def claim(x: BigInt): Unit = {
    unfold(next(x + 1))
    assert(next(x) > x) // fails: body assertion
  }
}
