package stainless.math

import stainless.annotation._

val Pi: Double = 3.141592653589793
val E: Double = 2.718281828459045

@primitive("float.sqrt") def sqrt(x: Double): Double
@primitive("float.floor") def floor(x: Double): Double
@primitive("float.ceil") def ceil(x: Double): Double
@primitive("float.rint") def rint(x: Double): Double

def toRadians(x: Double): Double = x.toRadians
def toDegrees(x: Double): Double = x.toDegrees

@primitive("float.abs") def abs(x: Float): Float
def min(x: Float, y: Float): Float = scala.Float.min(x)(y)
def max(x: Float, y: Float): Float = scala.Float.max(x)(y)
def signum(x: Float): Float = if (x.isNaN || x == 0.0f) x else if (x < 0.0f) -1.0f else 1.0f

def copySign(magnitude: Float, sign: Float): Float = {
  require(!sign.isNaN) // The JVM does not say which sign a NaN has.
  if (sign < 0.0f || sign.equiv(-0.0f)) -abs(magnitude) else abs(magnitude)
}

def nextUp(x: Float): Float =
  if (x.isNaN || x.isPosInfinity) x
  else if (x == 0.0f) Float.MinPositiveValue
  else java.lang.Float.intBitsToFloat(java.lang.Float.floatToIntBits(x) + (if (x > 0.0f) 1 else -1))

def nextDown(x: Float): Float = -nextUp(-x)

@primitive("float.abs") def abs(x: Double): Double
def min(x: Double, y: Double): Double = scala.Double.min(x)(y)
def max(x: Double, y: Double): Double = scala.Double.max(x)(y)
def signum(x: Double): Double = if (x.isNaN || x == 0.0) x else if (x < 0.0) -1.0 else 1.0

def copySign(magnitude: Double, sign: Double): Double = {
  require(!sign.isNaN) // The JVM does not say which sign a NaN has.
  if (sign < 0.0 || sign.equiv(-0.0)) -abs(magnitude) else abs(magnitude)
}

def nextUp(x: Double): Double =
  if (x.isNaN || x.isPosInfinity) x
  else if (x == 0.0) Double.MinPositiveValue
  else java.lang.Double.longBitsToDouble(java.lang.Double.doubleToLongBits(x) + (if (x > 0.0) 1 else -1))

def nextDown(x: Double): Double = -nextUp(-x)

// The JVM may round these either way, so they have no one meaning. A use gets an error that says so.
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
@primitive("syntax.absent") def log1p(x: Double): Double
@primitive("syntax.absent") def log10(x: Double): Double
@primitive("syntax.absent") def cbrt(x: Double): Double
@primitive("syntax.absent") def pow(x: Double, y: Double): Double
@primitive("syntax.absent") def atan2(x: Double, y: Double): Double
@primitive("syntax.absent") def hypot(x: Double, y: Double): Double
