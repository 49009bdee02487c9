// expect: rejected
// why: The call moves `left` to `right` and gives it, so the assignment leaves it in both.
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
    pair.left = flip(pair, pair.left)
    val before = pair.right.n
    pair.left.n += 1 // error: two parts of `pair` may be the same object
    assert(pair.right.n == before)
  }
}
