// expect: rejected
// why: The `require` of the parent runs before the write that would make it hold.
import stainless.lang._

object InitialiserWritesAfterRequire {
  case class Counter(var n: BigInt)
  sealed trait Numbered { val source: Counter; require(source.n == 1) }
  class Ticket(val source: Counter) extends Numbered {
    require(source.n >= 0)
    var number: BigInt = { source.n = 1; 7 } // error: this first value changes `source`
  }
  def run(): Unit = assert(new Ticket(Counter(0)).source.n == 1)
}
