// expect: valid
// why: The identity function at a type with no state.
import stainless.lang._

object GenericFunctionValue {
  case class Counter(var n: BigInt)
  def same[T]: T => T = (value: T) => value
  def run(): Unit = {
    val counter = Counter(0)
    val other = Counter(same[BigInt](counter.n))
    other.n = 1
    assert(counter.n == 0)
  }
}
