// expect: valid
// why: `Array.fill` evaluates its element for each index.
import stainless.lang._

object Fill {
  case class Cell(var n: BigInt)
  def run(): Unit = {
    val cell = Cell(0)
    val cells = Array.fill(2)(Cell(0))
    cells(0).n = 1
    assert(cells(1).n == 0)
  }
}
