// expect: valid
// why: An anonymous class captures what is around it.
import stainless.lang._

object Anonymous {
  abstract class Step { def next(x: BigInt): BigInt }
  def by(amount: BigInt): Step = new Step { def next(x: BigInt): BigInt = x + amount }
  def claim(x: BigInt): Unit = assert(by(x).next(1) == x + 1)
}
