// expect: rejected
// why: The variable of a real pattern is real, though its object has no other name.
import stainless.lang._

object GhostWritesPatternVariable {
  case class Counter(var n: BigInt)
  def run(): Unit = {
    val (real, _) = (Counter(0), true)
    ghost {
      val (own, _) = (Counter(0), true)
      real.n = 1 // error: so it cannot change
    }
    assert(real.n == 1)
  }
}
