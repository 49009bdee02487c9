// expect: valid
// why: The lambda holds only a number.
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
      if (flag) { val n = holder.held.n; () => n } else () => BigInt(0)
    val taken = take(holder)
    taken.n = 1
    assert(read() == 0)
  }
}
