package stainless.math

import scala.language.implicitConversions

/** It stands apart so that, for a literal on the left of an operator, `literalOperand` wins. */
sealed trait BitVectorLiterals {
  import BitVectors.{BV, Format}

  implicit def intToBV[K](i: Int)(implicit format: Format[BV[K]]): BV[K] = format.of(BigInt(i))
}

/** Integers of a fixed width. The width is part of the type, in binary: six is `Twice[TwiceAndOne[One]]`. */
object BitVectors extends BitVectorLiterals {
  sealed trait One
  sealed trait Twice[W]
  sealed trait TwiceAndOne[W]
  sealed trait Signed[W]
  sealed trait Unsigned[W]

  final class Width[W] private (val bits: Int)

  object Width {
    implicit val one: Width[One] = new Width(1)
    implicit def twice[W](implicit half: Width[W]): Width[Twice[W]] = new Width(2 * half.bits)
    implicit def twiceAndOne[W](implicit half: Width[W]): Width[TwiceAndOne[W]] = new Width(2 * half.bits + 1)
  }

  /** What a run knows of the bit-vector type `X`. */
  final class Format[X] private (val width: Int, val least: BigInt) extends Serializable {
    /** Keeps the lowest bits. */
    def of(n: BigInt): X = new BV[Any]((n - least).mod(BigInt(1) << width) + least, asInstanceOf[Format[BV[Any]]]).asInstanceOf[X]
  }

  object Format {
    implicit def signed[W](implicit w: Width[W]): Format[BV[Signed[W]]] = new Format(w.bits, -(BigInt(1) << (w.bits - 1)))
    implicit def unsigned[W](implicit w: Width[W]): Format[BV[Unsigned[W]]] = new Format(w.bits, BigInt(0))
  }

  /** It is a `ScalaNumber`, so that it equals an integer on either side of `==`. */
  final class BV[K] private[BitVectors] (private val value: BigInt, private[BitVectors] val format: Format[BV[K]])
      extends scala.math.ScalaNumber {
    private def count: Int = value.mod(BigInt(format.width)).toInt

    def unary_- : BV[K] = format.of(-value)
    def unary_~ : BV[K] = format.of(~value)
    def +(other: BV[K]): BV[K] = format.of(value + other.value)
    def -(other: BV[K]): BV[K] = format.of(value - other.value)
    def *(other: BV[K]): BV[K] = format.of(value * other.value)
    def /(other: BV[K]): BV[K] = format.of(value / other.value)
    def %(other: BV[K]): BV[K] = format.of(value % other.value)
    def mod(other: BV[K]): BV[K] = format.of(value mod other.value)
    def &(other: BV[K]): BV[K] = format.of(value & other.value)
    def |(other: BV[K]): BV[K] = format.of(value | other.value)
    def ^(other: BV[K]): BV[K] = format.of(value ^ other.value)
    def <<(other: BV[K]): BV[K] = format.of(value << other.count)
    def >>(other: BV[K]): BV[K] = format.of(value >> other.count)
    def >>>(other: BV[K]): BV[K] = format.of(value.mod(BigInt(1) << format.width) >> other.count)
    def <(other: BV[K]): Boolean = value < other.value
    def <=(other: BV[K]): Boolean = value <= other.value
    def >(other: BV[K]): Boolean = value > other.value
    def >=(other: BV[K]): Boolean = value >= other.value

    def widen[X](implicit to: Format[X]): X = to.of(value)
    def narrow[X](implicit to: Format[X]): X = to.of(value)
    def toSigned[X](implicit to: Format[X]): X = to.of(value)
    def toUnsigned[X](implicit to: Format[X]): X = to.of(value)
    def toByte: Byte = value.toByte
    def toShort: Short = value.toShort
    def toInt: Int = value.toInt
    def toLong: Long = value.toLong

    def isWhole: Boolean = true
    def underlying: AnyRef = value
    def intValue: Int = value.toInt
    def longValue: Long = value.toLong
    def floatValue: Float = value.toFloat
    def doubleValue: Double = value.toDouble

    override def equals(other: Any): Boolean = other match {
      case that: BV[_] => value == that.value
      case _ => value == other
    }
    override def hashCode: Int = value.hashCode
    override def toString: String = value.toString
  }

  implicit def bigIntToBV[K](i: BigInt)(implicit format: Format[BV[K]]): BV[K] = format.of(i)

  /** A literal on the left takes the type of the operand on the right. */
  implicit def literalOperand(literal: Int): LiteralOperand = new LiteralOperand(literal)

  final class LiteralOperand(literal: Int) {
    private def like[K](other: BV[K]): BV[K] = other.format.of(BigInt(literal))

    def +[K](other: BV[K]): BV[K] = like(other) + other
    def -[K](other: BV[K]): BV[K] = like(other) - other
    def *[K](other: BV[K]): BV[K] = like(other) * other
    def /[K](other: BV[K]): BV[K] = like(other) / other
    def %[K](other: BV[K]): BV[K] = like(other) % other
    def &[K](other: BV[K]): BV[K] = like(other) & other
    def |[K](other: BV[K]): BV[K] = like(other) | other
    def ^[K](other: BV[K]): BV[K] = like(other) ^ other
    def <<[K](other: BV[K]): BV[K] = like(other) << other
    def >>[K](other: BV[K]): BV[K] = like(other) >> other
    def >>>[K](other: BV[K]): BV[K] = like(other) >>> other
    def <[K](other: BV[K]): Boolean = like(other) < other
    def <=[K](other: BV[K]): Boolean = like(other) <= other
    def >[K](other: BV[K]): Boolean = like(other) > other
    def >=[K](other: BV[K]): Boolean = like(other) >= other
  }

  implicit class ArrayIndexing[T](array: Array[T]) {
    def apply[K](bv: BV[K]): T = array(bv.toInt)
  }

  def min[X](implicit format: Format[X]): X = format.of(format.least)
  def max[X](implicit format: Format[X]): X = format.of(format.least - 1)

  def fromByte(n: Byte): Int8 = implicitly[Format[Int8]].of(BigInt(n.toInt))
  def fromShort(n: Short): Int16 = implicitly[Format[Int16]].of(BigInt(n.toInt))
  def fromInt(n: Int): Int32 = implicitly[Format[Int32]].of(BigInt(n))
  def fromLong(n: Long): Int64 = implicitly[Format[Int64]].of(BigInt(n))

  // Each width has two names.
}
