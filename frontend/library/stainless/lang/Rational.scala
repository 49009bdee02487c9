package stainless.lang

/** A fraction, not kept in lowest terms. `==` compares the two fields; `~` compares the numbers. */
case class Rational(numerator: BigInt, denominator: BigInt) {
  require(denominator > 0)

  def nonZero: Boolean = numerator != 0

  def unary_- : Rational = Rational(-numerator, denominator)

  def +(that: Rational): Rational =
    Rational(numerator * that.denominator + that.numerator * denominator, denominator * that.denominator)

  def -(that: Rational): Rational =
    Rational(numerator * that.denominator - that.numerator * denominator, denominator * that.denominator)

  def *(that: Rational): Rational = Rational(numerator * that.numerator, denominator * that.denominator)

  def reciprocal: Rational = {
    require(nonZero)
    if (numerator > 0) Rational(denominator, numerator) else Rational(-denominator, -numerator)
  }

  def /(that: Rational): Rational = {
    require(that.nonZero)
    this * that.reciprocal
  }

  def ~(that: Rational): Boolean = numerator * that.denominator == that.numerator * denominator

  def <(that: Rational): Boolean = numerator * that.denominator < that.numerator * denominator

  def <=(that: Rational): Boolean = numerator * that.denominator <= that.numerator * denominator

  def >(that: Rational): Boolean = numerator * that.denominator > that.numerator * denominator

  def >=(that: Rational): Boolean = numerator * that.denominator >= that.numerator * denominator
}

object Rational {
  def apply(n: BigInt): Rational = Rational(n, BigInt(1))

  implicit def bigIntToRat(n: BigInt): Rational = Rational(n, BigInt(1))
}
