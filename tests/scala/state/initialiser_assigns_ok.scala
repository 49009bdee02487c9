// expect: valid
// why: A first value may assign to its own variables.
import stainless.lang._

object InitialiserAssigns {
  class Tickets {
    var next: BigInt = 0
    var first: BigInt = { var own = next; if (next == 0) own = 1; own }
  }
  def run(): Unit = assert(new Tickets().next == 0)
}
