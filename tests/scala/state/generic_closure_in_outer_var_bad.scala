// expect: rejected
// why: The local function leaves a lambda that holds its `T` in a variable around it.
import stainless.lang._

object GenericClosureInOuterVar {
  case class Counter(var n: BigInt)
  def run(): Unit = {
    var read: () => BigInt = () => 0
    def keep[T](value: T, f: T => BigInt): Unit = read = () => f(value) // error: a lambda here captures `value`
    val counter = Counter(0)
    keep[Counter](counter, _.n) // error: stands for a type that can change
    counter.n = 1
    assert(read() == 0)
  }
}
