// expect: valid
// why: The argument is in the domain that the cases give.
import stainless.lang._

object Partial {
  def inverse: BigInt ~> BigInt = PartialFunction[BigInt, BigInt] { case x if x != 0 => 100 / x }
  def use(x: BigInt): BigInt = {
    require(x > 0)
    inverse(x)
  }
}
