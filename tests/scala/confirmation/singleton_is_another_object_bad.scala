// expect: invalid
// confirmed: false
// Each of these fails only if an input for `x.type` is another object than `x`, which no caller can give.
import stainless.collection._

object Singletons {
  case class Box(n: BigInt) {
    def same(other: this.type): Unit = assert(other.n == n) // fails: body assertion
  }
  case class Cell(var n: BigInt)
  class Pair(val first: Box, val second: first.type)
  val empty: Box = Box(0)
  type Empty = empty.type

  def parameter(x: Box, y: x.type): Unit = assert(x.n == y.n) // fails: body assertion
  def field(pair: Pair): Unit = assert(pair.first.n == pair.second.n) // fails: body assertion
  def alias(y: Empty): Unit = assert(y.n == 0) // fails: body assertion
  def inside(x: Box, ys: List[x.type]): Unit = assert(ys.isEmpty || ys.head.n == x.n) // fails: body assertion
  def result(x: Box, f: () => x.type): Unit = assert(f().n == x.n) // fails: body assertion

  def written(x: Cell, y: x.type): Unit = {
    require(x.n == 0 && y.n == 0)
    x.n = 1
    assert(y.n == 1) // fails: body assertion
  }
}
