// expect: valid
// why: The companion of an inner class may read the `val`s that are set.
import stainless.lang._

class Outer {
  val limit: Int = 1 + 1
  case class Inner(n: Int)
  object Inner { assert(limit == 2) }
  val first: Int = Inner(1).n
}
