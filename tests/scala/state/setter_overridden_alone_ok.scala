// expect: valid
// why: An assignment runs the override of the setter.
// scalac refuses: in Scala 3 this setter cannot override a `var`.
import stainless.lang._

object SetterOverriddenAlone {
  sealed trait Dial { var level: BigInt }
  sealed abstract class Backed extends Dial {
    var stored: BigInt
    def level: BigInt = stored
    def level_=(value: BigInt): Unit = stored = value
  }
  class Stuck(var stored: BigInt) extends Backed { override def level_=(value: BigInt): Unit = () }
  def run(): Unit = {
    val dial: Dial = new Stuck(0)
    dial.level = 5
    assert(dial.level == 0)
  }
}
