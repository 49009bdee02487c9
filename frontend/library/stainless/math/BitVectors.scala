package stainless.math

import stainless.annotation._

/** Integers of any fixed width. `IntN` is signed and `UIntN` is not, for every `N` from 1 to 4096.
  *
  * They have the arithmetic, comparison and bitwise operators, `mod`, and `toByte` to `toLong`. Both operands have
  * one type, which is also the result's. An integer literal that fits stands for a bit-vector.
  */
object BitVectors {
  @primitive("syntax.minimum") def min[X]: X
  @primitive("syntax.maximum") def max[X]: X

  @primitive("syntax.convert") def fromByte(n: Byte): Int8
  @primitive("syntax.convert") def fromShort(n: Short): Int16
  @primitive("syntax.convert") def fromInt(n: Int): Int32
  @primitive("syntax.convert") def fromLong(n: Long): Int64

  extension [V](vector: V) {
    @primitive("syntax.widen") def widen[X]: X
    @primitive("syntax.narrow") def narrow[X]: X
    @primitive("syntax.toSigned") def toSigned[X]: X
    @primitive("syntax.toUnsigned") def toUnsigned[X]: X
  }

  @primitive("syntax") implicit class ArrayIndexing[@mutable T](array: Array[T]) {
    @primitive("syntax.index") def apply[V](index: V): T
  }
}
