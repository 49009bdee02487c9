// expect: invalid
// why: The callee replaces the array in the `var`.
import stainless.lang._

object ConstantsAcrossRecursion {
  case class Tape(id: Double, var cells: Array[Int], var turns: BigInt)
  def spin(tape: Tape, times: BigInt): Unit = {
    require(times >= 0)
    if (times > 0) {
      tape.cells = Array(0)
      spin(tape, times - 1)
    }
  }
  def run(tape: Tape, times: BigInt): Unit = {
    require(times >= 0 && tape.cells.length == 2 && tape.id.isNaN)
    spin(tape, times)
    assert(tape.id.isNaN)
    assert(tape.cells.length == 2) // fails: body assertion
  }
}
