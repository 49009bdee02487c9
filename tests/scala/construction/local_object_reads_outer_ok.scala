// expect: valid
// why: A local object may read the `val`s that are set.
import stainless.lang._

class Outer {
  val limit: Int = 1 + 1
  val first: Int = {
    object Local {
      assert(limit == 2)
      def one: Int = 1
    }
    Local.one
  }
}
