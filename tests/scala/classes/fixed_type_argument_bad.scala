// expect: invalid
// why: The sum starts from the subclass's own zero.
import stainless.lang._

object Folds {
  abstract class Monoid[A] {
    def zero: A
    def plus(left: A, right: A): A
  }
  case object Sum extends Monoid[BigInt] {
    def zero: BigInt = 1
    def plus(left: BigInt, right: BigInt): BigInt = left + right
  }
  def twice[A](x: A, monoid: Monoid[A]): A = monoid.plus(monoid.plus(monoid.zero, x), x)
  def claim(x: BigInt): Unit = assert(twice(x, Sum) == 2 * x) // fails: body assertion
}
