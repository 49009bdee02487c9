// expect: invalid
// confirmed: false
// why: An extern function may write to a mutable argument.
import stainless.annotation._
import stainless.lang._

object Extern {
  case class Cell(var n: BigInt)
  @extern def touch(cell: Cell): Unit = ???
  def run(): Unit = {
    val cell = Cell(0)
    touch(cell)
    assert(cell.n == 0) // fails: body assertion
  }
}
