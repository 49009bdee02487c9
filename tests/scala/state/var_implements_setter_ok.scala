// expect: valid
// why: A `var` implements an abstract getter and setter.
import stainless.lang._

object VarImplementsSetter {
  sealed trait Dial { def degrees: Long; def degrees_=(value: Long): Unit }
  case class Wall(var degrees: Long) extends Dial
  def run(): Unit = {
    val wall = Wall(4)
    val dial: Dial = wall
    dial.degrees = 25
    assert(wall.degrees == 25)
  }
}
