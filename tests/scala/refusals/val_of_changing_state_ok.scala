// expect: valid
// why: A `def` reads the present state.
import stainless.lang._

object Snapshot {
  case class Cell(var n: BigInt) {
    def first: BigInt = n
  }
  def run(): Unit = {
    val cell = Cell(0)
    cell.n = 1
    assert(cell.first == 1)
  }
}
