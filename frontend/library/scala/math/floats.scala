package scala.math

import stainless.annotation.{extern, wrapping}

val Pi: Double = 3.141592653589793
val E: Double = 2.718281828459045

@primitive("float.sqrt") def sqrt(x: Double): Double
@primitive("float.floor") def floor(x: Double): Double
@primitive("float.ceil") def ceil(x: Double): Double
@primitive("float.rint") def rint(x: Double): Double

/** Halves are rounded up, and a result that does not fit is the nearest that does. */
@wrapping def round(x: Double): Long = (if (x - floor(x) >= 0.5) floor(x) + 1 else floor(x)).toLong
@wrapping def round(x: Float): Int = round(x.toDouble).max(Int.MinValue).min(Int.MaxValue).toInt
def round(x: Long): Long = x
def round(x: Int): Int = x

@wrapping def signum(x: Double): Double = if (x > 0) 1.0 else if (x < 0) -1.0 else x
def signum(x: Long): Long = x.sign
def signum(x: Int): Int = x.sign

def toRadians(x: Double): Double = x.toRadians
def toDegrees(x: Double): Double = x.toDegrees

// The JVM does not compute these exactly, and two calls may differ. So nothing is known of their results.
@extern def sin(x: Double): Double = ???
@extern def cos(x: Double): Double = ???
@extern def tan(x: Double): Double = ???
@extern def asin(x: Double): Double = ???
@extern def acos(x: Double): Double = ???
@extern def atan(x: Double): Double = ???
@extern def sinh(x: Double): Double = ???
@extern def cosh(x: Double): Double = ???
@extern def tanh(x: Double): Double = ???
@extern def exp(x: Double): Double = ???
@extern def expm1(x: Double): Double = ???
@extern def log(x: Double): Double = ???
@extern def log10(x: Double): Double = ???
@extern def log1p(x: Double): Double = ???
@extern def cbrt(x: Double): Double = ???
@extern def atan2(y: Double, x: Double): Double = ???
@extern def hypot(x: Double, y: Double): Double = ???
@extern def pow(x: Double, y: Double): Double = ???
