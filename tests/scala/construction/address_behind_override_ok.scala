// expect: valid
// why: With no address in the program, the text of an `Any` is a function of it.
import stainless.lang._

object Program {
  case class Point()
  sealed trait Source { def get: Any }
  case object Points extends Source { def get: Point = new Point() }
  def test(source: Source): Unit = assert(source.get.toString == source.get.toString)
}
