// expect: valid
// flags: --strict-arithmetic=false
// why: A loop over `Int` gets its measure from its condition.
import stainless.lang._

object Loop {
  def count(limit: Int): Unit = {
    var i = 0
    while (i < limit) i += 1
  }
}
