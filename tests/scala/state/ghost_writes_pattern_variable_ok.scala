// expect: valid
// why: Ghost code may write to the parts of a value that it has made.
import stainless.lang._

object GhostWritesPatternVariable {
  case class Counter(var n: BigInt)
  def run(): Unit = {
    val (real, _) = (Counter(0), true)
    ghost {
      val (own, _) = (Counter(0), true)
      own.n = 1
    }
    assert(real.n == 0)
  }
}
