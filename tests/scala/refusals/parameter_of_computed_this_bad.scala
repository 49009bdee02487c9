// expect: rejected
// why: whether the parameter or the extension is meant depends on the type that scalac gives the receiver
object ParameterOfComputedThis {
  class Box(x: Int) {
    def annotated: Int = (this: @unchecked).x // error: plain parameter
    def block: Int = { val unused = 0; this }.x // error: plain parameter
    def branch(c: Boolean): Int = (if (c) this else this).x // error: plain parameter
  }
  extension (box: Box) def x: Int = 2

  def test = {
    val box = new Box(1)
    assert(box.annotated == 1 && box.block == 1 && box.branch(true) == 1)
  }
}
