// expect: rejected
// why: Every element is the same object.
import stainless.lang._

object Fill {
  case class Cell(var n: BigInt)
  def run(): Unit = {
    val cell = Cell(0)
    val cells = Array.fill(2)(cell)
    cells(0).n = 1 // error: may be the same object
    assert(cells(1).n == 0)
  }
}
