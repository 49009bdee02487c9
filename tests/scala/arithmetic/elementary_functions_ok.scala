// expect: valid
// why: a proof knows the contracts of `sin`, `exp` and the like, and that they are functions
import stainless.lang._
import stainless.math

object Waves {
  def height(x: Double): Double = { require(x.isFinite); math.sin(x) }.ensuring(res => -1.0 <= res && res <= 1.0)
  def growth(x: Double): Double = { require(!x.isNaN); math.exp(x) }.ensuring(_ >= 0.0)
  def bits(x: Double): Double = { require(x.isFinite && x > 1.0); math.log(x) }.ensuring(_ > 0.0)
  def again(x: Double, y: Double): Boolean = math.pow(x, y).equiv(math.pow(x, y)).holds
  def step: Boolean = (math.ulp(1.0f) == 1.1920929e-7f && math.getExponent(Math.PI) == 1).holds
}
