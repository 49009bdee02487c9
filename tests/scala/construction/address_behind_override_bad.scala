// expect: invalid
// why: An address gets behind `Any` as the result of an override.
import stainless.lang._

object Program {
  class Point()
  sealed trait Source { def get: Any }
  case object Points extends Source { def get: Point = new Point() }
  def test(source: Source): Unit = assert(source.get.toString == source.get.toString) // fails: body assertion
}
