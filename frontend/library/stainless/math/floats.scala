package stainless.math

import stainless.annotation._

val Pi: Double = 3.141592653589793
val E: Double = 2.718281828459045

@primitive("float.sqrt") def sqrt(a: Double): Double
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

def nextUp(f: Float): Float =
  if (f.isNaN || f.isPosInfinity) f
  else if (f == 0.0f) Float.MinPositiveValue
  else java.lang.Float.intBitsToFloat(java.lang.Float.floatToIntBits(f) + (if (f > 0.0f) 1 else -1))

def nextDown(f: Float): Float = -nextUp(-f)

@wrapping def nextAfter(start: Float, direction: Double): Float =
  if (start.isNaN) start
  else if (start < direction) nextUp(start)
  else if (start > direction) nextDown(start)
  else direction.toFloat

def getExponent(f: Float): Int = (java.lang.Float.floatToIntBits(f) >> 23 & 0xff) - 127

/** The distance to the next number away from zero, or for the largest one, toward zero. */
@wrapping def ulp(f: Float): Float =
  if (!f.isFinite) abs(f)
  else if (abs(f) == Float.MaxValue) abs(f) - nextDown(abs(f))
  else nextUp(abs(f)) - abs(f)

@primitive("float.abs") def abs(x: Double): Double
def min(x: Double, y: Double): Double = scala.Double.min(x)(y)
def max(x: Double, y: Double): Double = scala.Double.max(x)(y)
def signum(d: Double): Double = if (d.isNaN || d == 0.0) d else if (d < 0.0) -1.0 else 1.0

def copySign(magnitude: Double, sign: Double): Double = {
  require(!sign.isNaN) // The JVM does not say which sign a NaN has.
  if (sign < 0.0 || sign.equiv(-0.0)) -abs(magnitude) else abs(magnitude)
}

def nextUp(d: Double): Double =
  if (d.isNaN || d.isPosInfinity) d
  else if (d == 0.0) Double.MinPositiveValue
  else java.lang.Double.longBitsToDouble(java.lang.Double.doubleToLongBits(d) + (if (d > 0.0) 1 else -1))

def nextDown(d: Double): Double = -nextUp(-d)

@wrapping def nextAfter(start: Double, direction: Double): Double =
  if (start.isNaN) start
  else if (start < direction) nextUp(start)
  else if (start > direction) nextDown(start)
  else direction

def getExponent(d: Double): Int = (java.lang.Double.doubleToLongBits(d) >> 52 & 0x7ffL).toInt - 1023

/** The distance to the next number away from zero, or for the largest one, toward zero. */
@wrapping def ulp(d: Double): Double =
  if (!d.isFinite) abs(d)
  else if (abs(d) == Double.MaxValue) abs(d) - nextDown(abs(d))
  else nextUp(abs(d)) - abs(d)
