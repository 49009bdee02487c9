// expect: valid
// why: Each call of the lambda gives a new object.
import stainless.lang._

object LambdaGivesObjectToCallback {
  case class Counter(var n: BigInt)
  def pass[A](make: () => A, use: (() => A) => Unit): Unit = use(make)
  def run(): Unit = {
    val counter = Counter(0)
    pass[Counter](() => Counter(counter.n), make => make().n = 1)
    assert(counter.n == 0)
  }
}
