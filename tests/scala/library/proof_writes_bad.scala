// expect: rejected
import stainless.lang._

object Proofs {
  case class Counter(var n: BigInt)
  def reset(counter: Counter): Boolean = (counter.n == 0).holds({ counter.n = 0; true }) // error: ghost
}
