// expect: valid
// why: The call gives an object that is in neither field.
import stainless.annotation._
import stainless.lang._

object DisplacedWithinInput {
  case class Counter(var n: BigInt)
  case class Pair(var left: Counter, var right: Counter)
  @opaque def flip(pair: Pair, kept: Counter): Counter = {
    val left = pair.left
    pair.left = Counter(0)
    pair.right = left
    kept
  }
  def run(pair: Pair): Unit = {
    pair.left = flip(pair, Counter(0))
    val before = pair.right.n
    pair.left.n += 1
    assert(pair.right.n == before)
  }
}
