// expect: invalid
// why: A loop that is never entered gives no invariant.
import stainless.lang._

object Sums {
  def accumulate(cells: Array[BigInt]): Int = {
    var at = 1
    (while (at < cells.length) {
      decreases(cells.length - at)
      cells(at) += cells(at - 1)
      at += 1
    }).invariant(1 <= at && at <= cells.length)
    at // fails: postcondition
  }.ensuring(end => end == cells.length)

  def firstDrop(cells: Array[BigInt]): Int = {
    var at = 1
    (while (at < cells.length) {
      decreases(cells.length - at)
      if (cells(at) < cells(at - 1)) return at
      at += 1
    }).invariant(1 <= at && at <= cells.length)
    0
  }.ensuring(at => at == 0 || cells(at) < cells(at - 1))
}
