// expect: rejected
// why: The callee writes to the object that it has taken out, which the caller also holds.
import stainless.lang._

object DisplacedObject {
  case class Counter(var n: BigInt)
  case class Holder(var held: Counter)
  def renew(holder: Holder): Unit = {
    val old = holder.held
    holder.held = Counter(0)
    old.n = 1
  }
  def run(): Unit = {
    val holder = Holder(Counter(0))
    val before = holder.held
    renew(holder)
    assert(before.n == 0) // error: `holder` and `before` may share an object
  }
}
