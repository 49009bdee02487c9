// expect: invalid
// why: A subclass outside the program may write to the argument.
import stainless.annotation._
import stainless.lang._

object GenericOpenMethod {
  case class Counter(var n: BigInt)
  trait Visitor[T] { def visit(value: T): Unit }
  def run(visitor: Visitor[Counter]): Unit = {
    val counter = Counter(0)
    visitor.visit(counter)
    assert(counter.n == 0) // fails: body assertion
  }
}
