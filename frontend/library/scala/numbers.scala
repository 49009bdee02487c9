package scala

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
  }
}

object Long {
  val MinValue: Long = -9223372036854775808L
  val MaxValue: Long = 9223372036854775807L

  extension (x: Long) {
    def max(y: Long): Long = if (x < y) y else x
    def min(y: Long): Long = if (x < y) x else y
  }
}

object Integer {
  val MIN_VALUE: Int = -2147483648
  val MAX_VALUE: Int = 2147483647
}
