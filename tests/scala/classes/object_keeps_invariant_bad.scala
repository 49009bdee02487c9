// expect: invalid
// confirmed: true
// why: An object is built too, so it owes the invariant of its parent.
import stainless.lang._

object Units {
  sealed abstract class Unit {
    require(factor > 0)
    def factor: BigInt
  }
  case object Metre extends Unit { def factor: BigInt = 0 } // fails: class invariant
}
