package stainless.lang

/** String operations as functions, with positions in `BigInt`. */
object StrOps {
  def concat(a: String, b: String): String = a + b

  def bigLength(s: String): BigInt = s.bigLength()

  def bigSubstring(s: String, start: BigInt, end: BigInt): String = {
    require(0 <= start && start <= end && end <= s.bigLength())
    s.bigSubstring(start, end)
  }
}
