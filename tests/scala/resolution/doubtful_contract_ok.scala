// expect: valid
// In `@extern` code that cannot be typed, `holds` may be a member of the program's own.
import stainless.lang._
import stainless.annotation._

object Program {
  case class Claim() { def isTrue: Boolean = false }
  @extern def claimed: Boolean = { System.nanoTime() != 0L }.holds
}
