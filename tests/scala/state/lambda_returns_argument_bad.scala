// expect: rejected
// why: The generic callee writes to the argument that the lambda has given back.
import stainless.lang._

object LambdaReturnsArgument {
  case class Counter(var n: BigInt)
  def using[R](f: Counter => R): R = {
    val counter = Counter(0)
    val result = f(counter)
    counter.n = 1
    result
  }
  def run(): Unit = {
    val result = using[Counter](counter => counter) // error: returns or stores a mutable object
    assert(result.n == 0)
  }
}
