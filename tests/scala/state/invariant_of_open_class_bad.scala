// expect: invalid
// why: An unknown subclass has the invariant too.
import stainless.lang._

abstract class Counter {
  var n: BigInt = 0
  require(n >= 0)
  def step(): Unit = n -= 1 // fails: body assertion
}
