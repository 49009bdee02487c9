// expect: rejected
// why: Both halves are one object.
import stainless.lang._

object Twice {
  case class Cell(var n: BigInt)
  def run(): Unit = {
    val cell = Cell(0)
    val pair = (cell, cell)
    pair._1.n = 1 // error: two parts of `pair` may be the same object, so writing to one of them
    assert(pair._2.n == 0)
  }
}
