// expect: valid
// why: A `@pure` extern function leaves its argument alone.
import stainless.annotation._
import stainless.lang._

object Extern {
  case class Cell(var n: BigInt)
  @extern @pure def touch(cell: Cell): Unit = ???
  def run(): Unit = {
    val cell = Cell(0)
    touch(cell)
    assert(cell.n == 0)
  }
}
