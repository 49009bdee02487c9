package stainless.math

import stainless.annotation._
import stainless.lang._

// The solver has no theory of these functions, so a proof knows only their contracts. Those hold of `StrictMath`,
// whose results are the same on every JVM. The results of `Math` may differ between two calls.

@extern @pure @wrapping def sin(x: Double): Double = {
  java.lang.StrictMath.sin(x)
}.ensuring(res => if (!x.isFinite) res.isNaN else if (x == 0.0) res.equiv(x) else abs(res) <= 1.0)

@extern @pure @wrapping def cos(x: Double): Double = {
  java.lang.StrictMath.cos(x)
}.ensuring(res => if (!x.isFinite) res.isNaN else if (x == 0.0) res == 1.0 else abs(res) <= 1.0)

@extern @pure @wrapping def tan(x: Double): Double = {
  java.lang.StrictMath.tan(x)
}.ensuring(res => if (!x.isFinite) res.isNaN else if (x == 0.0) res.equiv(x) else res.isFinite)

@extern @pure @wrapping def asin(x: Double): Double = {
  java.lang.StrictMath.asin(x)
}.ensuring(res =>
  if (!(abs(x) <= 1.0)) res.isNaN
  else Signs.agree(x, res) && (if (abs(x) == 1.0) abs(res) == Pi / 2 else abs(res) < Pi / 2))

@extern @pure @wrapping def acos(x: Double): Double = {
  java.lang.StrictMath.acos(x)
}.ensuring(res =>
  if (!(abs(x) <= 1.0)) res.isNaN
  else if (x == 1.0) res.equiv(0.0)
  else if (x == 0.0) res == Pi / 2
  else if (x == -1.0) res == Pi
  else 0.0 < res && res < Pi)

@extern @pure @wrapping def atan(x: Double): Double = {
  java.lang.StrictMath.atan(x)
}.ensuring(res => Signs.agree(x, res) && (if (x.isInfinite) abs(res) == Pi / 2 else !(abs(res) > Pi / 2)))

/** The angle of the point `(x, y)`, which has the sign of `y`. */
@extern @pure @wrapping def atan2(y: Double, x: Double): Double = {
  java.lang.StrictMath.atan2(y, x)
}.ensuring { res =>
  val angle = abs(res)
  if (x.isNaN || y.isNaN) res.isNaN
  else res.isPositive == y.isPositive && (
    if (x.isInfinite && y.isInfinite) angle == (if (x.isPositive) Pi / 4 else 3 * Pi / 4)
    else if (y == 0.0 || x.isInfinite) angle == (if (x.isPositive) 0.0 else Pi)
    else if (x == 0.0 || y.isInfinite) angle == Pi / 2
    else if (x.isPositive) angle <= Pi / 2
    else Pi / 2 <= angle && angle <= Pi)
}

@extern @pure @wrapping def sinh(x: Double): Double = {
  java.lang.StrictMath.sinh(x)
}.ensuring(res => Signs.agree(x, res) && (!x.isInfinite || res == x))

@extern @pure @wrapping def cosh(x: Double): Double = {
  java.lang.StrictMath.cosh(x)
}.ensuring(res =>
  if (x.isNaN) res.isNaN else if (x.isInfinite) res.isPosInfinity else if (x == 0.0) res == 1.0 else res >= 1.0)

@extern @pure @wrapping def tanh(x: Double): Double = {
  java.lang.StrictMath.tanh(x)
}.ensuring(res => Signs.agree(x, res) && (if (x.isInfinite) abs(res) == 1.0 else !(abs(res) > 1.0)))

@extern @pure @wrapping def exp(x: Double): Double = {
  java.lang.StrictMath.exp(x)
}.ensuring(res =>
  if (x.isNaN) res.isNaN
  else if (x.isInfinite) res.equiv(max(x, 0.0))
  else if (x == 0.0) res == 1.0
  else if (x > 0.0) res >= 1.0
  else res.isPositive && res <= 1.0)

/** `exp(x) - 1`, with no loss of precision near zero. */
@extern @pure @wrapping def expm1(x: Double): Double = {
  java.lang.StrictMath.expm1(x)
}.ensuring(res => Signs.agree(x, res) && (if (x.isInfinite) res == max(x, -1.0) else !(res < -1.0)))

@extern @pure @wrapping def log(x: Double): Double = {
  java.lang.StrictMath.log(x)
}.ensuring(res => Signs.ofLogarithm(x, res) && !(res > x - 1.0))

@extern @pure @wrapping def log10(x: Double): Double = {
  java.lang.StrictMath.log10(x)
}.ensuring(res => Signs.ofLogarithm(x, res) && (x.isInfinite || !(res >= x)))

/** `log(1 + x)`, with no loss of precision near zero. */
@extern @pure @wrapping def log1p(x: Double): Double = {
  java.lang.StrictMath.log1p(x)
}.ensuring(res =>
  if (!(x >= -1.0)) res.isNaN else Signs.agree(x, res) && res.isInfinite == (x == -1.0 || x.isInfinite))

@extern @pure @wrapping def cbrt(x: Double): Double = {
  java.lang.StrictMath.cbrt(x)
}.ensuring(res =>
  Signs.agree(x, res) && (
    if (!x.isFinite || x == 0.0 || abs(x) == 1.0) res.equiv(x)
    else if (abs(x) > 1.0) abs(res) < abs(x)
    else abs(res) > abs(x)))

@extern @pure @wrapping def hypot(x: Double, y: Double): Double = {
  java.lang.StrictMath.hypot(x, y)
}.ensuring(res =>
  if (x.isInfinite || y.isInfinite) res.isPosInfinity
  else if (x.isNaN || y.isNaN) res.isNaN
  else if (x == 0.0) res.equiv(abs(y))
  else if (y == 0.0) res.equiv(abs(x))
  else res > 0.0)

@extern @pure @wrapping def pow(x: Double, y: Double): Double = {
  java.lang.StrictMath.pow(x, y)
}.ensuring { res =>
  val limit = if ((abs(x) > 1.0) == (y > 0.0)) Double.PositiveInfinity else 0.0
  if (y == 0.0) res == 1.0
  else if (x.isNaN || y.isNaN) res.isNaN
  else if (y == 1.0) res == x
  else if (y.isInfinite) res.equiv(if (abs(x) == 1.0) Double.NaN else limit)
  else if (x.equiv(0.0) || x.isPosInfinity) res.equiv(limit)
  else x.isNegative && y != 2.0 || res.isPositive
}

/** `d` times two to the power of `scaleFactor`. */
@extern @pure @wrapping def scalb(d: Double, scaleFactor: Int): Double = {
  java.lang.StrictMath.scalb(d, scaleFactor)
}.ensuring(res =>
  if (!d.isFinite || d == 0.0 || scaleFactor == 0) res.equiv(d)
  else res.isPositive == d.isPositive && (if (scaleFactor > 0) abs(res) > abs(d) else abs(res) <= abs(d)))

private object Signs {
  /** Both are NaN, or the same zero, or on the same side of zero. */
  @wrapping def agree(x: Double, res: Double): Boolean = if (x > 0.0) res > 0.0 else if (x < 0.0) res < 0.0 else res.equiv(x)

  @wrapping def ofLogarithm(x: Double, res: Double): Boolean =
    if (!(x >= 0.0)) res.isNaN
    else res.isInfinite == (x == 0.0 || x.isInfinite) && (if (x > 1.0) res > 0.0 else if (x < 1.0) res < 0.0 else res.equiv(0.0))
}
