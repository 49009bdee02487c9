// expect: valid
// why: A parent's parameter is the argument that each subclass passes.
import stainless.lang._

object Shapes {
  sealed abstract class Shape(val corners: BigInt)
  case class Triangle() extends Shape(3)
  case class Polygon(extra: BigInt) extends Shape(if (extra > 0) 3 + extra else 3)
  def claim(shape: Shape): Unit = assert(shape.corners > 0)
}
