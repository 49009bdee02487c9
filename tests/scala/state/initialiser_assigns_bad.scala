// expect: rejected
// why: The first value of one member assigns to another.
import stainless.lang._

object InitialiserAssigns {
  class Tickets {
    var next: BigInt = 0
    var first: BigInt = { var own = next; if (next == 0) next = 1; own } // error: while it is being built
  }
  def run(): Unit = assert(new Tickets().next == 0)
}
