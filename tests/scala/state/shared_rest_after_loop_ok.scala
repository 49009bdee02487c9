// expect: valid
// why: A loop under a test returns only what the postcondition allows, and else ends with its invariant.
import stainless.lang._

object SharedRestAfterLoop {
  def find(cells: Array[Int], key: Int, search: Boolean): Int = {
    var i = 0
    var missed = false
    if (search) {
      (while (i < cells.length) {
        if (cells(i) == key) return i
        i += 1
      }).invariant(0 <= i && i <= cells.length)
      missed = true
    }
    assert(missed == search && (!search || i == cells.length))
    -1
  }.ensuring(at => at == -1 || 0 <= at && at < cells.length && cells(at) == key)
}
