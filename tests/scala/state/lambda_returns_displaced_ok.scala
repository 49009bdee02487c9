// expect: valid
// why: The lambda replaces an object, and gives only a number.
import stainless.lang._

object LambdaReturnsDisplaced {
  case class Counter(var n: BigInt)
  case class Holder(var held: Counter)
  def using[R](holder: Holder, f: Holder => R): R = f(holder)
  def run(): Unit = {
    val result = using(Holder(Counter(0)), { holder =>
      val taken = holder.held
      holder.held = Counter(5)
      taken.n
    })
    assert(result == 0)
  }
}
