// expect: valid
// why: A loop cannot change the length of an array.
import stainless.lang._

object LengthAcrossLoop {
  def clear(): Unit = {
    var cells = Array(1, 2, 3)
    var i = 0
    (while (i < 3) {
      decreases(3 - i)
      cells(i) = 0
      i += 1
    }).invariant(0 <= i && i <= 3)
    assert(cells.length == 3)
  }
}
