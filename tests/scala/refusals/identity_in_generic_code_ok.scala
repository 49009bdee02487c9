// expect: valid
// why: Case classes compare by their fields.
import stainless.lang._

object Generic {
  case class Ticket(val number: BigInt)
  def same[T](left: T, right: T): Boolean = left == right
  def claim: Unit = assert(same(new Ticket(1), new Ticket(1)))
}
