// expect: valid
// why: A pure method of an open trait leaves its argument alone.
import stainless.annotation._
import stainless.lang._

object GenericOpenMethod {
  case class Counter(var n: BigInt)
  trait Visitor[T] { @pure def visit(value: T): Unit }
  def run(visitor: Visitor[Counter]): Unit = {
    val counter = Counter(0)
    visitor.visit(counter)
    assert(counter.n == 0)
  }
}
