// expect: invalid
// confirmed: true
// why: One subclass passes a number that is not positive.
import stainless.lang._

object Shapes {
  sealed abstract class Shape(val corners: BigInt)
  case class Triangle() extends Shape(3)
  case class Polygon(extra: BigInt) extends Shape(3 + extra)
  def claim(shape: Shape): Unit = assert(shape.corners > 0) // fails: body assertion
}
