package java.lang

object Byte {
  final val MIN_VALUE: scala.Byte = -128
  final val MAX_VALUE: scala.Byte = 127
  final val SIZE = 8
  final val BYTES = 1
}

object Short {
  final val MIN_VALUE: scala.Short = -32768
  final val MAX_VALUE: scala.Short = 32767
  final val SIZE = 16
  final val BYTES = 2
}

object Integer {
  final val MIN_VALUE = -2147483648
  final val MAX_VALUE = 2147483647
  final val SIZE = 32
  final val BYTES = 4

  // include integerStatics
}

object Long {
  final val MIN_VALUE = -9223372036854775808L
  final val MAX_VALUE = 9223372036854775807L
  final val SIZE = 64
  final val BYTES = 8
}

object Character {
  final val MIN_VALUE: Char = 0
  final val MAX_VALUE: Char = 65535
  final val SIZE = 16
  final val BYTES = 2

  // include characterStatics
}
