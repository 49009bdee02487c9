package stainless.math

/** An unbounded integer that is never negative. */
final case class Nat(toBigInt: BigInt) {
  require(toBigInt >= 0)

  def isZero: Boolean = toBigInt == 0

  def isNonZero: Boolean = toBigInt != 0

  def +(m: Nat): Nat = Nat(toBigInt + m.toBigInt)

  def -(m: Nat): Nat = {
    require(m.toBigInt <= toBigInt)
    Nat(toBigInt - m.toBigInt)
  }

  def *(m: Nat): Nat = Nat(toBigInt * m.toBigInt)

  def /(m: Nat): Nat = {
    require(m.isNonZero)
    Nat(toBigInt / m.toBigInt)
  }

  def %(m: Nat): Nat = {
    require(m.isNonZero)
    Nat(toBigInt % m.toBigInt)
  }

  def mod(m: Nat): Nat = {
    require(m.isNonZero)
    Nat(toBigInt.mod(m.toBigInt))
  }

  def <(m: Nat): Boolean = toBigInt < m.toBigInt

  def <=(m: Nat): Boolean = toBigInt <= m.toBigInt

  def >(m: Nat): Boolean = toBigInt > m.toBigInt

  def >=(m: Nat): Boolean = toBigInt >= m.toBigInt
}

object Nat {
  val `0`: Nat = Nat(BigInt(0))
  val `1`: Nat = Nat(BigInt(1))
  val `2`: Nat = Nat(BigInt(2))
  val `3`: Nat = Nat(BigInt(3))
  val `4`: Nat = Nat(BigInt(4))
  val `5`: Nat = Nat(BigInt(5))
  val `6`: Nat = Nat(BigInt(6))
  val `7`: Nat = Nat(BigInt(7))
  val `8`: Nat = Nat(BigInt(8))
  val `9`: Nat = Nat(BigInt(9))
  val `10`: Nat = Nat(BigInt(10))
}
