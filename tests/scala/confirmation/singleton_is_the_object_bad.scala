// expect: invalid
// confirmed: true
// An input for `x.type` that equals `x` is `x` itself in the run.
object Singletons {
  case class Box(n: BigInt)
  class Pair(val first: Box, val second: first.type)
  object Boxes { val empty: Box = Box(0) }

  def parameter(x: Box, y: x.type): Unit = {
    require(x.n == y.n)
    assert(y.n > 0) // fails: body assertion
  }

  def field(pair: Pair): Unit = {
    require(pair.first.n == pair.second.n)
    assert(pair.second.n > 0) // fails: body assertion
  }

  def member(y: Boxes.empty.type): Unit = {
    require(y.n == 0)
    assert(y.n > 0) // fails: body assertion
  }
}
