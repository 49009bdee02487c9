// expect: valid
// why: A class with no instances earns a warning.
import stainless.lang._

object Vacuous {
  case class Never(x: BigInt) { // warning: vacuous
    require(x != x)
  }
}
