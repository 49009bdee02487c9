// expect: invalid
// why: an enum's case keeps its own type where the enum's lacks the selected member or is not what is expected.
import scala.language.implicitConversions

object EnumCaseReceiver {
  enum Shape { case Dot; case Circle(radius: Int) }
  case class Tag(n: Int)
  extension (s: Shape) def radius: Int = 1
  extension (s: Shape) def kind: Int = 1
  extension (c: Shape.Circle) def kind: Int = 2
  implicit def ofShape(s: Shape): Tag = Tag(1)
  implicit def ofCircle(c: Shape.Circle): Tag = Tag(2)
  def pick(s: Shape): Int = 1
  def pick(c: Shape.Circle): Int = 2

  def field(): Unit = assert(Shape.Circle(5).radius == 1) // fails: body assertion
  def extended(): Unit = assert(Shape.Circle(5).kind == 1) // fails: body assertion
  def copied(): Unit = assert(Shape.Circle(5).copy(radius = 6).kind == 1) // fails: body assertion
  def ensured(): Unit = assert(pick(Shape.Circle(5).ensuring(_.radius > 0)) == 1) // fails: body assertion
  def converted(): Unit = assert((Shape.Circle(5): Tag).n == 1) // fails: body assertion
  def built(): Unit = assert({ val c = new Shape.Circle(5); c.kind } == 1) // fails: body assertion
  def stored(): Unit = assert({ val c = Shape.Circle(5); c.kind } == 2) // fails: body assertion
  def inBlock(): Unit = assert({ Shape.Circle(5) }.kind == 2) // fails: body assertion
}
