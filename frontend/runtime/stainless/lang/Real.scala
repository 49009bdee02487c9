package stainless.lang

/** A program can build only rationals. Each is kept in lowest terms, with a positive denominator. */
final class Real private (private val numerator: BigInt, private val denominator: BigInt) extends Serializable {
  def +(that: Real): Real =
    Real(numerator * that.denominator + that.numerator * denominator, denominator * that.denominator)
  def -(that: Real): Real = this + -that
  def *(that: Real): Real = Real(numerator * that.numerator, denominator * that.denominator)
  def /(that: Real): Real = Real(numerator * that.denominator, denominator * that.numerator)
  def unary_- : Real = Real(-numerator, denominator)
  def <(that: Real): Boolean = compare(that) < 0
  def <=(that: Real): Boolean = compare(that) <= 0
  def >(that: Real): Boolean = compare(that) > 0
  def >=(that: Real): Boolean = compare(that) >= 0
  private[stainless] def compare(that: Real): Int = (this - that).numerator.signum

  override def equals(other: Any): Boolean = other match {
    case that: Real => compare(that) == 0
    case _ => false
  }
  override def hashCode: Int = (numerator, denominator).hashCode
  override def toString: String = "Real(" + numerator + ", " + denominator + ")"
}

object Real {
  def apply(integer: BigInt): Real = new Real(integer, BigInt(1))

  def apply(numerator: BigInt, denominator: BigInt): Real = {
    val common = numerator.gcd(denominator) * denominator.signum
    new Real(numerator / common, denominator / common)
  }
}
