// expect: rejected
// why: A generic function may hand back what it was given.
import stainless.lang._

object Generic {
  case class Cell(var n: BigInt)
  def same[T](x: T): T = x
  def run(): Unit = {
    val cell = Cell(0)
    val other = same(cell)
    other.n = 1 // error: two parts of `other` may be the same object, so writing to one of
    assert(cell.n == 0) // error: `other` and `cell` may share an object
  }
}
