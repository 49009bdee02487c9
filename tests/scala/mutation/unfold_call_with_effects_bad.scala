// expect: invalid
import stainless.lang._
import stainless.annotation._

case class Counter(var n: BigInt) {
  @opaque def bump(): Unit = n += 1
}

def run(counter: Counter): Unit = {
  require(counter.n == 5)
  val done = counter.bump()
  assert(counter.n == 6) // fails: body assertion
}
