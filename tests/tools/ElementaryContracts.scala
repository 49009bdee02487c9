// Runs the contracts that proofs trust of `sin` and the like, on the numbers where they are most likely to fail.
import stainless.checked

object ElementaryContracts {
  def main(args: Array[String]): Unit = {
    val random = new scala.util.Random(1)
    val marks = Seq(0.0, 0.5, 1.0, 2.0, 3.0, 22.0, 709.782712893384, 745.1332191019411, Math.E, Math.PI / 2, Math.PI)
    val extremes = Seq(java.lang.Double.MIN_NORMAL, 1e-200, 1e200, Double.MaxValue, Double.PositiveInfinity, Double.NaN)
    def around(x: Double, steps: Int) =
      (Seq.iterate(x, steps)(Math.nextUp(_)) ++ Seq.iterate(x, steps)(Math.nextDown(_))).flatMap(near => Seq(near, -near))
    def anywhere(count: Int) =
      Seq.fill(count)(java.lang.Double.longBitsToDouble(random.nextLong())) ++ Seq.fill(count)(random.nextGaussian())
    val powers = (-1074 to 1023).map(Math.scalb(1.0, _))

    val many = (marks ++ extremes).flatMap(around(_, 500)) ++ powers.flatMap(around(_, 3)) ++ anywhere(50000)
    val unary = Seq[Double => Double](
      checked.sin, checked.cos, checked.tan, checked.asin, checked.acos, checked.atan, checked.sinh, checked.cosh,
      checked.tanh, checked.exp, checked.expm1, checked.log, checked.log10, checked.log1p, checked.cbrt)
    for (function <- unary; x <- many) function(x)

    val few = (marks ++ extremes).flatMap(around(_, 3)) ++ anywhere(200)
    for (x <- few; y <- few) { checked.atan2(x, y); checked.hypot(x, y); checked.pow(x, y) }
    for (x <- few; n <- Int.MinValue +: Int.MaxValue +: (-2200 to 2200 by 11) ++: (-3 to 3)) checked.scalb(x, n)
    println("true")
  }
}
