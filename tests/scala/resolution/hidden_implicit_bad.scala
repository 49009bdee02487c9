// expect: invalid
// An implicit is hidden by an override that is not implicit, and a plain parameter is one only in its own class.
object Program {
  case class Code(n: Int)
  def code(using found: Code = Code(0)): Int = found.n

  sealed trait Base { implicit def own: Code = Code(1) }
  object Plain extends Base {
    override def own: Code = Code(2)
    def found: Int = code
  }
  def testOverridden(): Unit = assert(Plain.found == 2) // fails: body assertion

  final class Holder(using held: Code) {
    def found: Int = code
  }
  def testOutside(): Unit = { val holder = new Holder(using Code(3)); import holder.given; assert(code == 3) } // fails: body assertion
  def testInside(): Unit = assert(new Holder(using Code(3)).found == 0) // fails: body assertion

  def earlier(using Code)(n: Int = code): Int = n
  def testInDefault(): Unit = assert(earlier(using Code(4))() == 0) // fails: body assertion
}
