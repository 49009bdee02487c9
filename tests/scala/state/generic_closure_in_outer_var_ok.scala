// expect: valid
// why: The lambda holds only the number.
import stainless.lang._

object GenericClosureInOuterVar {
  case class Counter(var n: BigInt)
  def run(): Unit = {
    var read: () => BigInt = () => 0
    def keep[T](value: T, f: T => BigInt): Unit = { val n = f(value); read = () => n }
    val counter = Counter(0)
    keep[Counter](counter, _.n)
    counter.n = 1
    assert(read() == 0)
  }
}
