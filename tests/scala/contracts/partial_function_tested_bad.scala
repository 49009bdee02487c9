// expect: rejected
// why: Applying these functions does not show their domains.
import stainless.lang._

object Program {
  def early: BigInt ~> BigInt = PartialFunction { (x: BigInt) => // error: before its `require`
    val share = 100 / x; require(x != 0)
    share
  }

  sealed abstract class Scale { def of(x: BigInt): BigInt = { require(x > 0); x } }
  case class Lenient() extends Scale { override def of(x: BigInt): BigInt = x }
  def scaled(scale: Scale): BigInt ~> BigInt = PartialFunction { (x: BigInt) => scale.of(x) } // error: an override

  def unchecked: BigInt ~> BigInt = PartialFunction { (x: BigInt) => StaticChecks.require(x > 0); x } // error: never runs

  def orZero(f: BigInt ~> BigInt, x: BigInt): BigInt = if (f.pre(x)) f(x) else 0
}
