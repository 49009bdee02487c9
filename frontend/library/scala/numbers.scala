package scala

import stainless.annotation._

object Byte {
  val MinValue: Byte = -128
  val MaxValue: Byte = 127
}

object Short {
  val MinValue: Short = -32768
  val MaxValue: Short = 32767
}

object Char {
  val MinValue: Char = 0
  val MaxValue: Char = 65535
}

object Int {
  val MinValue: Int = -2147483648
  val MaxValue: Int = 2147483647

  extension (x: Int) {
    def max(y: Int): Int = if (x < y) y else x
    def min(y: Int): Int = if (x < y) x else y
    def sign: Int = if (x < 0) -1 else if (x > 0) 1 else 0
    def compare(y: Int): Int = if (x < y) -1 else if (x > y) 1 else 0

    /** The least value has no opposite, and stays as it is. */
    @wrapping def abs: Int = if (x < 0) -x else x
  }
}

object Long {
  val MinValue: Long = -9223372036854775808L
  val MaxValue: Long = 9223372036854775807L

  extension (x: Long) {
    def max(y: Long): Long = if (x < y) y else x
    def min(y: Long): Long = if (x < y) x else y
    def sign: Long = if (x < 0) -1 else if (x > 0) 1 else 0
    def compare(y: Long): Int = if (x < y) -1 else if (x > y) 1 else 0

    /** The least value has no opposite, and stays as it is. */
    @wrapping def abs: Long = if (x < 0) -x else x
  }
}

object Integer {
  val MIN_VALUE: Int = -2147483648
  val MAX_VALUE: Int = 2147483647
  val SIZE: Int = 32
  val BYTES: Int = 4

  // include integerStatics
}

object Character {
  final val MIN_VALUE: Char = 0
  final val MAX_VALUE: Char = 65535
  final val SIZE = 16
  final val BYTES = 2

  // include characterStatics
}
