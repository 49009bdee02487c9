// expect: valid
// why: A function value may write to its argument.
import stainless.lang._

object Callback {
  case class Cell(var n: BigInt)
  def twice(action: Cell => Unit, cell: Cell): Unit = { action(cell); action(cell) }
  def run(): Unit = {
    val cell = Cell(0)
    twice(c => c.n += 1, cell)
    assert(cell.n == 2)
  }
}
