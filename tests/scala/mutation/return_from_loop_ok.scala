// expect: valid
// why: A `return` in a loop meets the function's postcondition.
import stainless.lang._

object Search {
  def find(a: Array[Int], x: Int): Int = {
    var i = 0
    (while (i < a.length) {
      decreases(a.length - i)
      if (a(i) == x) return i
      i += 1
    }).invariant(0 <= i && i <= a.length)
    -1
  }.ensuring(at => at == -1 || 0 <= at && at < a.length && a(at) == x)
}
