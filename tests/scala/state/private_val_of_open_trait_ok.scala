// expect: valid
// why: a private `val` with state may lie in an open trait

object Cells {
  case class Cell(var n: Int)
  trait Holder { private val cell: Cell = Cell(1); def sign: Int = { if (cell.n < 0) -1 else 1 }.ensuring(_ != 0) }
}
