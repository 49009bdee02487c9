// expect: invalid
// why: The abstract setter writes to the `var`.
import stainless.lang._

object VarImplementsSetter {
  sealed trait Dial { def degrees: Long; def degrees_=(value: Long): Unit }
  case class Wall(var degrees: Long) extends Dial
  def run(): Unit = {
    val wall = Wall(4)
    val dial: Dial = wall
    dial.degrees = 25
    assert(wall.degrees == 4) // fails: body assertion
  }
}
