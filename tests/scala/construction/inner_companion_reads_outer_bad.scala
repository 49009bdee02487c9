// expect: rejected
// why: Building an instance runs its companion, which reads a `val` that is still zero.
import stainless.lang._

class Outer {
  case class Inner(n: Int)
  object Inner { assert(limit == 2) }
  val first: Int = Inner(1).n // error: limit
  val limit: Int = 1 + 1
}
