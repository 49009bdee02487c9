// expect: invalid
// why: the sine of an infinity is NaN, and `exp` rounds to zero
import stainless.lang._
import stainless.math

object Waves {
  def height(x: Double): Double = { require(!x.isNaN); math.sin(x) }.ensuring(!_.isNaN) // fails: postcondition
  def growth(x: Double): Double = { require(x.isFinite); math.exp(x) }.ensuring(_ > 0.0) // fails: postcondition
}
