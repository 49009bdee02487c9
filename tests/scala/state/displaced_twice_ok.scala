// expect: valid
// why: Two different objects move to the other pair.
import stainless.lang._

object DisplacedTwice {
  case class Counter(var n: BigInt)
  case class Pair(var left: Counter, var right: Counter)
  def move(from: Pair, to: Pair): Unit = {
    val left = from.left
    val right = from.right
    from.left = Counter(0)
    from.right = Counter(0)
    to.left = left
    to.right = right
  }
  def run(): Unit = {
    val counter = Counter(0)
    val from = Pair(counter, Counter(0))
    val to = Pair(Counter(0), Counter(0))
    move(from, to)
    to.left.n = 1
    assert(to.right.n == 0)
  }
}
