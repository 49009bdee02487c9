// expect: invalid
// confirmed: true
// why: The first object is written only when it is chosen.
import stainless.lang._

object Either {
  case class Cell(var n: BigInt)
  def run(first: Cell, second: Cell, pick: Boolean): Unit = {
    val chosen = if (pick) first else second
    chosen.n = 9
    assert(first.n == 9) // fails: body assertion
  }
}
