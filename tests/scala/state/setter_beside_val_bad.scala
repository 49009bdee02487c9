// expect: invalid
// confirmed: true
// why: A `val` that implements a `var` is not written to.
import stainless.lang._

object SetterBesideVal {
  sealed trait Dial { var level: BigInt }
  class Stuck(val level: BigInt) extends Dial { def level_=(value: BigInt): Unit = () }
  def run(): Unit = {
    val dial: Dial = new Stuck(0)
    dial.level = 5
    assert(dial.level == 5) // fails: body assertion
  }
}
