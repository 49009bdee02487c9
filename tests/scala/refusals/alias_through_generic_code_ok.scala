// expect: valid
// why: A new object is written to.
import stainless.lang._

object Generic {
  case class Cell(var n: BigInt)
  def same[T](x: T): T = x
  def run(): Unit = {
    val cell = Cell(0)
    val other = Cell(same(cell.n))
    other.n = 1
    assert(cell.n == 0)
  }
}
