// expect: valid
// why: The `lazy val` reads nothing that changes, and may be used above its definition.
import stainless.lang._

object LazyValCallsLambda {
  case class Counter(var n: BigInt)
  def run(): Unit = {
    var n = BigInt(0)
    val read = () => n
    def count: BigInt = counter.n
    lazy val counter: Counter = Counter(0)
    n = 1
    counter.n = read()
    assert(count == 1)
  }
}
