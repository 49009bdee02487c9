// expect: valid
// why: A `pre` that only proofs use never runs, so any precondition can be its domain.
import stainless.lang._
import stainless.lang.StaticChecks._

object Program {
  def inverse: BigInt ~> BigInt = PartialFunction { (x: BigInt) => require(x != 0); 100 / x }
  def use(x: BigInt): BigInt = {
    require(inverse.pre(x))
    assert(x != 0)
    inverse(x)
  }
}
