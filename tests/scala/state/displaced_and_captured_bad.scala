// expect: rejected
// why: A variable that is local to the branch holds the object that the call takes out.
import stainless.lang._

object DisplacedAndCaptured {
  case class Counter(var n: BigInt)
  case class Holder(var held: Counter)
  def take(holder: Holder): Counter = {
    val taken = holder.held
    holder.held = Counter(0)
    taken
  }
  def run(flag: Boolean): Unit = {
    val holder = Holder(Counter(0))
    val read: () => BigInt =
      if (flag) { var held = holder.held; () => held.n } else () => BigInt(0)
    val taken = take(holder)
    taken.n = 1 // error: which a lambda or a `lazy val` has captured
    assert(read() == 0)
  }
}
