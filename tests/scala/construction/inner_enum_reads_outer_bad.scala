// expect: rejected
// why: Naming a case builds it, which reads a `val` that is still zero.
import stainless.lang._

class Outer {
  enum Side {
    case Left, Right
    assert(limit == 2)
  }
  val first: Side = Side.Left // error: limit
  val limit: Int = 1 + 1
}
