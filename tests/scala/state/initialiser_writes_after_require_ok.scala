// expect: valid
// why: No statement looks at the state between the first values.
import stainless.lang._

object InitialiserWritesAfterRequire {
  case class Counter(var n: BigInt)
  sealed trait Numbered { val source: Counter }
  class Ticket(val source: Counter) extends Numbered {
    require(source.n >= 0)
    var number: BigInt = { source.n = 1; 7 }
  }
  def run(): Unit = assert(new Ticket(Counter(0)).source.n == 1)
}
