package stainless.lang

/** Hides Scala's `BigInt`, which cannot be a pattern. */
object BigInt {
  @primitive("syntax.convert") def apply(b: Int): scala.BigInt
  @primitive("syntax.convert") def apply(b: Long): scala.BigInt
  @primitive("syntax.parseBigInt") def apply(b: String): scala.BigInt
  @primitive("syntax.convert") def unapply(b: scala.BigInt): Int
}
