// expect: rejected
// why: A `val` keeps the state at construction.
import stainless.lang._

object Snapshot {
  case class Cell(var n: BigInt) {
    val first: BigInt = n // error: computed once
  }
  def run(): Unit = {
    val cell = Cell(0)
    cell.n = 1
    assert(cell.first == 1)
  }
}
