package java.lang

object Math {
  export scala.math.{abs, ceil, floor, floorDiv, floorMod, max, min, rint, sqrt, toDegrees, toRadians}
  export scala.math.{acos, asin, atan, atan2, cbrt, cos, cosh, exp, expm1, hypot, log, log10, log1p, pow, sin, sinh, tan, tanh}

  // Java has this only for floats, and widens an integer.
  def round(x: scala.Double): scala.Long = scala.math.round(x)
  def round(x: scala.Float): Int = scala.math.round(x)

  final val PI = 3.141592653589793
  final val E = 2.718281828459045
}
