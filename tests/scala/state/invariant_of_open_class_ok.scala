// expect: valid
// why: The write keeps the invariant in any subclass.
import stainless.lang._

abstract class Counter {
  var n: BigInt = 0
  require(n >= 0)
  def step(): Unit = n += 1
}
