// expect: valid
// why: The setter writes to the `var` itself.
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
    assert(dial.level == 5 && dial.start == 0)
  }
}
