// expect: invalid
// why: a claim about what it holds must still be proved

object Cells {
  case class Cell(var n: Int)
  trait Holder { private val cell: Cell = Cell(1); def sign: Int = { if (cell.n < 0) -1 else 1 }.ensuring(_ != 1) } // fails: postcondition
}
