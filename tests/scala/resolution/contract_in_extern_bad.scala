// expect: invalid
// In `@extern` code, `holds` is a contract only if the value has no member of that name.
import stainless.lang._
import stainless.annotation._

object Program {
  case class Claim() { def holds: Boolean = false }
  @extern def claimed: Boolean = Claim().holds
  def test(): Unit = assert(claimed) // fails: body assertion
}
