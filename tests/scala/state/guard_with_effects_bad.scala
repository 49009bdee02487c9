// expect: invalid
// why: The guard of a case that is not reached does not run.
import stainless.lang._

object GuardWithEffects {
  def run(): Unit = {
    var pair = (1, 2)
    var tried = 0
    val sum = pair match {
      case _ if { pair = (5, 6); tried += 1; false } => 0
      case (a, b) if tried == 1 => a + b
      case _ if { tried += 1; true } => 0
      case _ => 0
    }
    assert(sum == 3 && pair._1 == 5)
    assert(tried == 2) // fails: body assertion
  }
}
