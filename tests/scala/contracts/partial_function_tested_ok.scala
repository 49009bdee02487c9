// expect: valid
// why: Applying these functions shows their domains.
import stainless.lang._

object Program {
  def early: BigInt ~> BigInt = PartialFunction { (x: BigInt) =>
    require(x != 0); val share = 100 / x
    share
  }

  sealed abstract class Scale { def of(x: BigInt): BigInt = { require(x > 0); x } }
  case class Lenient() extends Scale
  def scaled(scale: Scale): BigInt ~> BigInt = PartialFunction { (x: BigInt) => scale.of(x) }

  def unchecked: BigInt ~> BigInt = PartialFunction { (x: BigInt) => require(x > 0); x }

  def orZero(f: BigInt ~> BigInt, x: BigInt): BigInt = if (f.pre(x)) f(x) else 0
}
