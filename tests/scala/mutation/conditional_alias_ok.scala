// expect: valid
// why: The write goes to whichever object was chosen.
import stainless.lang._

object Either {
  case class Cell(var n: BigInt)
  def run(first: Cell, second: Cell, pick: Boolean): Unit = {
    val chosen = if (pick) first else second
    chosen.n = 9
    assert(!pick || first.n == 9)
  }
}
