// expect: rejected
// why: An assertion may not change state.
import stainless.lang._

object Effects {
  def run(): Unit = {
    var n = BigInt(0)
    assert({ n += 1; true }) // error: must not have effects
  }
}
