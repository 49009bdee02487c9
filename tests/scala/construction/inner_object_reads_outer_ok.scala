// expect: valid
// why: An inner object may read the `val`s that are set when it is first used.
import stainless.lang._

class Outer {
  val limit: Int = 1 + 1
  object Inner {
    assert(limit == 2)
    def one: Int = 1
  }
  val first: Int = Inner.one
}
