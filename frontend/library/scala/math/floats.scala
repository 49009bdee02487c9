package scala.math

// Only what the JVM computes exactly. `sin` and the like may differ between two calls.

val Pi: Double = 3.141592653589793
val E: Double = 2.718281828459045

@primitive("float.sqrt") def sqrt(x: Double): Double
@primitive("float.floor") def floor(x: Double): Double
@primitive("float.ceil") def ceil(x: Double): Double
@primitive("float.rint") def rint(x: Double): Double

@primitive("syntax.absent") def sin(x: Double): Double
@primitive("syntax.absent") def cos(x: Double): Double
@primitive("syntax.absent") def tan(x: Double): Double
@primitive("syntax.absent") def asin(x: Double): Double
@primitive("syntax.absent") def acos(x: Double): Double
@primitive("syntax.absent") def atan(x: Double): Double
@primitive("syntax.absent") def sinh(x: Double): Double
@primitive("syntax.absent") def cosh(x: Double): Double
@primitive("syntax.absent") def tanh(x: Double): Double
@primitive("syntax.absent") def exp(x: Double): Double
@primitive("syntax.absent") def expm1(x: Double): Double
@primitive("syntax.absent") def log(x: Double): Double
@primitive("syntax.absent") def log10(x: Double): Double
@primitive("syntax.absent") def log1p(x: Double): Double
@primitive("syntax.absent") def cbrt(x: Double): Double
@primitive("syntax.absent") def atan2(y: Double, x: Double): Double
@primitive("syntax.absent") def hypot(x: Double, y: Double): Double
@primitive("syntax.absent") def pow(x: Double, y: Double): Double
