package java.lang

object Math {
  export scala.math.{abs, ceil, floor, max, min, rint, sqrt}

  final val PI = 3.141592653589793
  final val E = 2.718281828459045
}
