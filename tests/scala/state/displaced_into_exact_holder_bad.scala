// expect: rejected
// why: `view` has got the moved object together with `outer`, and keeps it when `outer` lets go.
import stainless.lang._

object DisplacedIntoExactHolder {
  case class Counter(var n: BigInt)
  case class Holder(var held: Counter)
  case class Outer(var holder: Holder)
  def move(from: Holder, to: Holder): Unit = { val taken = from.held; from.held = Counter(0); to.held = taken }
  def run(): Unit = {
    val counter = Counter(1)
    val from = Holder(counter)
    val outer = Outer(Holder(Counter(0)))
    val view = Outer(outer.holder)
    move(from, outer.holder)
    outer.holder = Holder(Counter(0))
    counter.n = 5
    assert(view.holder.held.n == 1) // error: may share an object
  }
}
