// expect: invalid
// why: The captured number is added, not doubled.
import stainless.lang._

object Anonymous {
  abstract class Step { def next(x: BigInt): BigInt }
  def by(amount: BigInt): Step = new Step { def next(x: BigInt): BigInt = x + amount }
  def claim(x: BigInt): Unit = assert(by(x).next(1) == 2 * x) // fails: body assertion
}
