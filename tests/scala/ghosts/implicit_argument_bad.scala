// expect: invalid
// why: A ghost argument that is passed implicitly does not make the call's other arguments ghost.
import stainless.annotation._

class Plain(val n: Int)
sealed trait Evidence
implicit case object Given extends Evidence

def checked(claim: Boolean)(implicit @ghost evidence: Evidence): Boolean = claim

def run(): Unit = {
  val same = checked(new Plain(1) == new Plain(1))
  assert(same) // fails: body assertion
}
