// expect: invalid
// why: The setter leaves alone the parameter that gave the first value.
import stainless.lang._

object SetterOfBodyVar {
  sealed trait Dial { var level: BigInt }
  class Computed(var half: BigInt) extends Dial {
    def level: BigInt = half * 2
    def level_=(value: BigInt): Unit = half = value / 2
  }
  class Stored(var start: BigInt) extends Dial { var level: BigInt = start }
  def run(): Unit = {
    val dial = new Stored(0)
    dial.level = 5
    assert(dial.start == 5) // fails: body assertion
  }
}
