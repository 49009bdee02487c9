// expect: valid
// why: The old object is only read after it has been replaced.
import stainless.lang._

object DisplacedObject {
  case class Counter(var n: BigInt)
  case class Holder(var held: Counter)
  def renew(holder: Holder): Unit = {
    val old = holder.held
    holder.held = Counter(old.n)
  }
  def run(): Unit = {
    val holder = Holder(Counter(0))
    val before = holder.held
    renew(holder)
    assert(before.n == 0)
  }
}
