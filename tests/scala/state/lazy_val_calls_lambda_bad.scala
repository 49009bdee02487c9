// expect: rejected
// why: The `lazy val` reads the `var` through the lambda when it is forced.
import stainless.lang._

object LazyValCallsLambda {
  case class Counter(var n: BigInt)
  def run(): Unit = {
    var n = BigInt(0)
    val read = () => n
    def count: BigInt = counter.n
    lazy val counter: Counter = Counter(read()) // error: computed once from state
    n = 1
    assert(count == 0)
  }
}
