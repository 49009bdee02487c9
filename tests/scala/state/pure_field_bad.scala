// expect: invalid
// why: `@pure` on a field does not stop a write through it.
import stainless.annotation._
import stainless.lang._

object PureField {
  case class Counter(var n: BigInt)
  case class Holder(@pure held: Counter)
  def run(): Unit = {
    val holder = Holder(Counter(0))
    holder.held.n = 1
    assert(holder.held.n == 0) // fails: body assertion
  }
}
