// expect: invalid
// confirmed: true
// why: The owner does not keep its old value.
import stainless.lang._

object Alias {
  case class Cell(var n: BigInt)
  case class Pair(left: Cell, right: Cell)
  def run(pair: Pair): Unit = {
    require(pair.left.n == 0)
    val left = pair.left
    left.n = 5
    assert(pair.left.n == 0) // fails: body assertion
  }
}
