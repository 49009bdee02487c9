// expect: rejected
// why: Naming the inner object runs its body, which reads a `val` that is still zero.
import stainless.lang._

class Outer {
  object Inner {
    assert(limit == 2)
    def one: Int = 1
  }
  val first: Int = Inner.one // error: limit
  val limit: Int = 1 + 1
}
