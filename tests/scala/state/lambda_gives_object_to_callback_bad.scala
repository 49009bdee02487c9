// expect: rejected
// why: The callback gets the captured object out of the lambda, and writes to it.
import stainless.lang._

object LambdaGivesObjectToCallback {
  case class Counter(var n: BigInt)
  def pass[A](make: () => A, use: (() => A) => Unit): Unit = use(make)
  def run(): Unit = {
    val counter = Counter(0)
    pass[Counter](() => counter, make => make().n = 1) // error: a lambda that returns or stores a mutable object
    assert(counter.n == 0)
  }
}
