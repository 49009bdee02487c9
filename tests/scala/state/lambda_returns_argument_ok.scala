// expect: valid
// why: The lambda gives a new object.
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
    val result = using[Counter](counter => Counter(counter.n))
    assert(result.n == 0)
  }
}
