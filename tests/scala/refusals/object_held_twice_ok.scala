// expect: valid
// why: Each half of the pair has an object of its own.
import stainless.lang._

object Twice {
  case class Cell(var n: BigInt)
  def run(): Unit = {
    val cell = Cell(0)
    val pair = (cell, Cell(0))
    pair._1.n = 1
    assert(pair._2.n == 0)
  }
}
