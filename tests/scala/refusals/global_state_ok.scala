// expect: valid
// why: A `def` makes a new object each time.
import stainless.lang._

object Global {
  case class Cell(var n: BigInt)
  def shared: Cell = Cell(0)
  def run(): Unit = {
    shared.n = 1
    assert(shared.n == 0)
  }
}
