// expect: valid
// flags: --strict-arithmetic=false
// why: a sum of widened numbers does not wrap, and a narrowed one does
object Sums {
  def sum(a: Int, b: Int, c: Byte): Unit = {
    val total = a.toLong * 8 + b.toLong + c.toLong
    assert(total / 8 <= a.toLong + 268435472L)
    assert(a.toLong * 8 == total - c.toLong - b.toLong)
  }
}
