package scala

import stainless.annotation.wrapping

/** Arithmetic as the JVM has it: on `Int` and `Long` it wraps around in silence.
  *
  * It is exact if the order of additions and multiplications does not matter.
  */
final class Numeric[T] private (
    val zero: T,
    val one: T,
    private[scala] val isExact: Boolean,
    add: (T, T) => T,
    subtract: (T, T) => T,
    multiply: (T, T) => T) {
  def plus(x: T, y: T): T = add(x, y)
  def minus(x: T, y: T): T = subtract(x, y)
  def times(x: T, y: T): T = multiply(x, y)
}

@wrapping
object Numeric {
  def apply[T](implicit num: Numeric[T]): Numeric[T] = num

  implicit def IntIsIntegral: Numeric[Int] = new Numeric[Int](0, 1, true, _ + _, _ - _, _ * _)
  implicit def LongIsIntegral: Numeric[Long] = new Numeric[Long](0, 1, true, _ + _, _ - _, _ * _)
  implicit def BigIntIsIntegral: Numeric[BigInt] = new Numeric[BigInt](0, 1, true, _ + _, _ - _, _ * _)
  implicit def FloatIsFractional: Numeric[Float] = new Numeric[Float](0, 1, false, _ + _, _ - _, _ * _)
  implicit def DoubleIsFractional: Numeric[Double] = new Numeric[Double](0, 1, false, _ + _, _ - _, _ * _)
}
