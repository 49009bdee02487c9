// expect: valid
// why: The write of an override is seen through generic code.
import stainless.lang._

object GenericOverride {
  case class Counter(var n: BigInt)
  sealed trait Visitor[T] { def visit(value: T): Unit }
  case class Setter() extends Visitor[Counter] { def visit(counter: Counter): Unit = counter.n = 1 }
  def accept[T](visitor: Visitor[T], value: T): Unit = visitor.visit(value)
  def run(): Unit = {
    val counter = Counter(0)
    accept[Counter](Setter(), counter)
    assert(counter.n == 1)
  }
}
