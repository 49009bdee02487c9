// expect: valid
// why: a `val` is a member of the receiver at either type
object ParameterOfComputedThis {
  class Box(val x: Int) {
    def annotated: Int = (this: @unchecked).x
    def block: Int = { val unused = 0; this }.x
    def branch(c: Boolean): Int = (if (c) this else this).x
  }
  extension (box: Box) def x: Int = 2

  def test = {
    val box = new Box(1)
    assert(box.annotated == 1 && box.block == 1 && box.branch(true) == 1)
  }
}
