// expect: valid
// why: What is proved under a contradiction earns a warning.
import stainless.lang._

object Vacuous {
  def never(x: BigInt): BigInt = {
    require(x > 0 && x < 0) // warning: vacuous
    x
  }.ensuring(_ == 42)
}
