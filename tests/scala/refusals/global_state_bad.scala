// expect: rejected
// why: A `val` holds one object for all its readers.
import stainless.lang._

object Global {
  case class Cell(var n: BigInt)
  val shared: Cell = Cell(0)
  def run(): Unit = {
    shared.n = 1 // error: a `val` outside any function
    assert(shared.n == 0)
  }
}
