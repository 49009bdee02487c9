// expect: rejected
// why: Generic code takes the result to be new, but it is an object that was in the argument.
import stainless.lang._

object LambdaReturnsDisplaced {
  case class Counter(var n: BigInt)
  case class Holder(var held: Counter)
  def using[R](holder: Holder, f: Holder => R): R = f(holder)
  def run(): Unit = {
    val result = using(Holder(Counter(0)), { holder => // error: returns or stores a mutable object
      val taken = holder.held
      holder.held = Counter(5)
      taken
    })
    assert(result.n == 0)
  }
}
