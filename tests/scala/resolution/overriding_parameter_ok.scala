// expect: valid
// A parameter may override one of the parent that is given its value.
object Program {
  sealed abstract class Shape(val sides: Int)
  case class Polygon(override val sides: Int) extends Shape(sides)
  def test(): Unit = assert((Polygon(3): Shape).sides == 3)
}
