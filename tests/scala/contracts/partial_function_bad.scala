// expect: invalid
// confirmed: true
// why: The cases leave out zero.
import stainless.lang._

object Partial {
  def inverse: BigInt ~> BigInt = PartialFunction[BigInt, BigInt] { case x if x != 0 => 100 / x }
  def use(x: BigInt): BigInt = {
    require(x >= 0)
    inverse(x) // fails: precondition
  }
}
