// expect: invalid
// The name of a plain class hides no value, and the defaults of a constructor see the companion.
object Program {
  def Width: Int = 1
  object Inner {
    final class Width(val n: Int)
    def found: Int = Width
  }
  def testHidesNothing(): Unit = assert(Inner.found == 0) // fails: body assertion

  def standard: Int = 1
  case class Page(size: Int = standard)
  object Page { def standard: Int = 2 }
  def testDefault(): Unit = assert(Page().size == 1) // fails: body assertion
}
