package scala

object Math {
  export scala.math.{abs, max, min}
}
