// expect: valid
// why: An alias keeps the object that was replaced.
import stainless.lang._

object Replaced {
  case class Cell(var n: BigInt)
  case class Holder(var cell: Cell)
  def run(holder: Holder): Unit = {
    val old = holder.cell
    holder.cell = Cell(1)
    old.n = 2
    assert(holder.cell.n == 1)
  }
}
