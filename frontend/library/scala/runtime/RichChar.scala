package scala.runtime

import stainless.annotation.{extern, pure}

/** Digits are known in every script. Of the other properties, a proof knows only those of ASCII characters. */
object RichChar {
  extension (c: Char) {
    def until(end: Char): CharRange = new CharRange(c, end, 1, false)
    def to(end: Char): CharRange = new CharRange(c, end, 1, true)
    def max(that: Char): Char = if (c < that) that else c
    def min(that: Char): Char = if (c < that) c else that
    def compare(that: Char): Int = c - that
    def compareTo(that: Char): Int = c - that
    def intValue: Int = c

    def isDigit: Boolean = decimal(c) >= 0
    def isUpper: Boolean = if (c < 128) 'A' <= c && c <= 'Z' else hasProperty(c, "upper")
    def isLower: Boolean = if (c < 128) 'a' <= c && c <= 'z' else hasProperty(c, "lower")
    def isLetter: Boolean = if (c < 128) c.isUpper || c.isLower else hasProperty(c, "letter")
    def isLetterOrDigit: Boolean = c.isDigit || c.isLetter
    def isWhitespace: Boolean = if (c < 128) 9 <= c && c <= 13 || 28 <= c && c <= 32 else hasProperty(c, "whitespace")
    def isSpaceChar: Boolean = if (c < 128) c == ' ' else hasProperty(c, "space")
    def isControl: Boolean = c < 32 || 127 <= c && c <= 159
    def isHighSurrogate: Boolean = 0xd800 <= c && c <= 0xdbff
    def isLowSurrogate: Boolean = 0xdc00 <= c && c <= 0xdfff
    def toUpper: Char = if (c >= 128) inCase(c, "upper") else if (c.isLower) (c - 32).toChar else c
    def toLower: Char = if (c >= 128) inCase(c, "lower") else if (c.isUpper) (c + 32).toChar else c

    /** The value as a digit in base 36, or -1. */
    def asDigit: Int =
      if ('a' <= c && c <= 'z') c - 'a' + 10
      else if ('A' <= c && c <= 'Z') c - 'A' + 10
      else if (0xff21 <= c && c <= 0xff3a) c - 0xff21 + 10
      else if (0xff41 <= c && c <= 0xff5a) c - 0xff41 + 10
      else decimal(c)
  }

  @extern @pure private def hasProperty(c: Char, property: String): Boolean = ???
  @extern @pure private def inCase(c: Char, name: String): Char = ???

  /** The value of a decimal digit, or -1. In each script the ten digits follow a zero, which ends in 0 or 6. */
  private[scala] def decimal(c: Char): Int = {
    val (row, column) = (c / 16, c % 16)
    if (c < 128) (if (row == 3 && column < 10) column else -1)
    else
      row match {
        case 0x66 | 0x6f | 0x7c | 0xe5 | 0xed | 0xf2 | 0x104 | 0x109 | 0x17e | 0x181 | 0x19d | 0x1a8 | 0x1a9 | 0x1b5 |
            0x1bb | 0x1c4 | 0x1c5 | 0xa62 | 0xa8d | 0xa90 | 0xa9d | 0xa9f | 0xaa5 | 0xabf | 0xff1 =>
          if (column < 10) column else -1
        case 0x96 | 0x9e | 0xa6 | 0xae | 0xb6 | 0xbe | 0xc6 | 0xce | 0xd6 | 0xde | 0x194 =>
          if (column >= 6) column - 6 else -1
        case _ => -1
      }
  }.ensuring(res => -1 <= res && res <= 9)
}
