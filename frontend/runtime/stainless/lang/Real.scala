package stainless.lang

/** A program can build only rationals. Each is kept in lowest terms, with a positive denominator. */
final class Real private (private val numerator: BigInt, private val denominator: BigInt) extends Serializable {
  def +(a: Real): Real =
    Real(numerator * a.denominator + a.numerator * denominator, denominator * a.denominator)
  def -(a: Real): Real = this + -a
  def *(a: Real): Real = Real(numerator * a.numerator, denominator * a.denominator)
  def /(a: Real): Real = Real(numerator * a.denominator, denominator * a.numerator)
  def unary_- : Real = Real(-numerator, denominator)
  def <(a: Real): Boolean = compare(a) < 0
  def <=(a: Real): Boolean = compare(a) <= 0
  def >(a: Real): Boolean = compare(a) > 0
  def >=(a: Real): Boolean = compare(a) >= 0
  private[stainless] def compare(that: Real): Int = (this - that).numerator.signum

  override def equals(other: Any): Boolean = other match {
    case that: Real => compare(that) == 0
    case _ => false
  }
  override def hashCode: Int = (numerator, denominator).hashCode
  override def toString: String = "Real(" + numerator + ", " + denominator + ")"
}

object Real {
  def apply(n: BigInt): Real = new Real(n, BigInt(1))

  def apply(n: BigInt, d: BigInt): Real = {
    val common = n.gcd(d) * d.signum
    new Real(n / common, d / common)
  }
}
