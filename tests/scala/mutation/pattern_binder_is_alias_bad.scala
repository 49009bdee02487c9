// expect: invalid
// confirmed: true
// why: The write through the binder is not lost.
import stainless.lang._

object Binder {
  case class Cell(var n: BigInt)
  sealed abstract class Slot
  case class Empty() extends Slot
  case class Full(cell: Cell) extends Slot
  def bump(slot: Slot): Unit = slot match {
    case Full(cell) => cell.n += 1
    case Empty() => ()
  }
  def run(): Unit = {
    val slot: Slot = Full(Cell(1))
    bump(slot)
    assert(slot == Full(Cell(1))) // fails: body assertion
  }
}
