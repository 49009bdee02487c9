// expect: valid
// why: The generic fold reaches the subclass that fixes the type argument.
import stainless.lang._

object Folds {
  abstract class Monoid[A] {
    def zero: A
    def plus(left: A, right: A): A
  }
  case object Sum extends Monoid[BigInt] {
    def zero: BigInt = 0
    def plus(left: BigInt, right: BigInt): BigInt = left + right
  }
  def twice[A](x: A, monoid: Monoid[A]): A = monoid.plus(monoid.plus(monoid.zero, x), x)
  def claim(x: BigInt): Unit = assert(twice(x, Sum) == 2 * x)
}
