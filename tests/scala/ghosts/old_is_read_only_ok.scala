// expect: valid
import stainless.lang._
import stainless.annotation._

case class Counter(var n: BigInt)

def bump(counter: Counter): Unit = {
  counter.n += 1
}.ensuring { _ =>
  val before = old(counter)
  before.n + 1 == counter.n
}
