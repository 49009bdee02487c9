// expect: rejected
// why: A plain class compares by identity, in generic code too.
import stainless.lang._

object Generic {
  class Ticket(val number: BigInt)
  def same[T](left: T, right: T): Boolean = left == right
  def claim: Unit = assert(same(new Ticket(1), new Ticket(1))) // error: by identity
}
