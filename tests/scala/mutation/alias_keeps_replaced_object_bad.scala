// expect: invalid
// confirmed: true
// why: The alias does not follow the field to its new object.
import stainless.lang._

object Replaced {
  case class Cell(var n: BigInt)
  case class Holder(var cell: Cell)
  def run(holder: Holder): Unit = {
    val old = holder.cell
    holder.cell = Cell(1)
    old.n = 2
    assert(holder.cell.n == 2) // fails: body assertion
  }
}
