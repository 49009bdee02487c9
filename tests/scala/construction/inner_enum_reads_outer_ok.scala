// expect: valid
// why: An inner enum may read the `val`s that are set.
import stainless.lang._

class Outer {
  val limit: Int = 1 + 1
  enum Side {
    case Left, Right
    assert(limit == 2)
  }
  val first: Side = Side.Left
}
