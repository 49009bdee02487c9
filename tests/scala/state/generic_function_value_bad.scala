// expect: rejected
// why: The function gives its argument back, and not a new object.
import stainless.lang._

object GenericFunctionValue {
  case class Counter(var n: BigInt)
  def same[T]: T => T = (value: T) => value // error: a lambda that returns or stores a mutable object
  def run(): Unit = {
    val counter = Counter(0)
    val other = same[Counter](counter) // error: `T` stands for a type that can change here
    other.n = 1
    assert(counter.n == 0)
  }
}
