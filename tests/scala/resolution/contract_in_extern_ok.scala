// expect: valid
// In `@extern` code, `holds` is a contract only if the value has no member of that name.
import stainless.lang._
import stainless.annotation._

object Program {
  case class Claim() { def holds: Boolean = false }
  @extern def claimed: Boolean = true.holds
  def test(): Unit = assert(claimed)
}
