// expect: valid
// why: A `val` and the length of its array stay across a recursive call.
import stainless.lang._

object ConstantsAcrossRecursion {
  case class Tape(id: Double, cells: Array[Int], var turns: BigInt)
  def spin(tape: Tape, times: BigInt): Unit = {
    require(times >= 0)
    if (times > 0) {
      tape.turns += 1
      spin(tape, times - 1)
    }
  }
  def run(tape: Tape, times: BigInt): Unit = {
    require(times >= 0 && tape.cells.length == 2 && tape.id.isNaN)
    spin(tape, times)
    assert(tape.id.isNaN)
    assert(tape.cells.length == 2)
  }
}
