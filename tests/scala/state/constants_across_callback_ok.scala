// expect: valid
// why: No function can change the length of an array.
import stainless.lang._

object ConstantsAcrossCallback {
  def edit(row: Array[Int], change: Array[Int] => Unit): Unit = {
    require(row.length == 3 && row(2) == 0)
    change(row)
    assert(row.length == 3)
  }
}
