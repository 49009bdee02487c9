// expect: unproved
// flags: --strict-arithmetic=false
// why: The counter wraps around when the limit is the largest `Int`.
import stainless.lang._

object Loop {
  def count(limit: Int): Unit = {
    var i = 0
    while (i <= limit) i += 1 // fails: measure missing
  }
}
