// expect: invalid
// why: The indices may be equal.
import stainless.lang._

object Elements {
  case class Cell(var n: BigInt)
  def fill(first: Cell, second: Cell): Unit = { first.n = 1; second.n = 2 }
  def run(cells: Array[Cell], i: Int, j: Int): Unit = {
    require(0 <= i && i <= j && j < cells.length)
    fill(cells(i), cells(j)) // fails: body assertion
  }
}
