// expect: invalid
// why: A function can change its elements.
import stainless.lang._

object ConstantsAcrossCallback {
  def edit(row: Array[Int], change: Array[Int] => Unit): Unit = {
    require(row.length == 3 && row(2) == 0)
    change(row)
    assert(row(2) == 0) // fails: body assertion
  }
}
