// expect: valid
// why: The object meets the invariant that it inherits.
import stainless.lang._

object Units {
  sealed abstract class Unit {
    require(factor > 0)
    def factor: BigInt
  }
  case object Metre extends Unit { def factor: BigInt = 1 }
}
