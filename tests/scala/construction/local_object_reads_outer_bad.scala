// expect: rejected
// why: The body of a local object reads a `val` that is still zero.
import stainless.lang._

class Outer {
  val first: Int = { // error: limit
    object Local {
      assert(limit == 2)
      def one: Int = 1
    }
    Local.one
  }
  val limit: Int = 1 + 1
}
