package stainless.math

/** The elementary functions, under the names that they have in the JVM's `StrictMath`. */
object FdLibm {
  object Sin { def compute(x: Double): Double = sin(x) }
  object Cos { def compute(x: Double): Double = cos(x) }
  object Tan { def compute(x: Double): Double = tan(x) }
  object Asin { def compute(x: Double): Double = asin(x) }
  object Acos { def compute(x: Double): Double = acos(x) }
  object Atan { def compute(x: Double): Double = atan(x) }
  object Sinh { def compute(x: Double): Double = sinh(x) }
  object Cosh { def compute(x: Double): Double = cosh(x) }
  object Tanh { def compute(x: Double): Double = tanh(x) }
  object Exp { def compute(x: Double): Double = exp(x) }
  object Expm1 { def compute(x: Double): Double = expm1(x) }
  object Log { def compute(xInit: Double): Double = log(xInit) }
  object Log10 { def compute(x: Double): Double = log10(x) }
  object Log1p { def compute(x: Double): Double = log1p(x) }
  object Cbrt { def compute(x: Double): Double = cbrt(x) }
  object Atan2 { def compute(y: Double, x: Double): Double = atan2(y, x) }
  object Hypot { def compute(x: Double, y: Double): Double = hypot(x, y) }
  object Pow { def compute(x: Double, y: Double): Double = pow(x, y) }
}
