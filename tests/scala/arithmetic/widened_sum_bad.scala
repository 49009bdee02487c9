// expect: invalid
// flags: --strict-arithmetic=false
// why: the narrowed sum wraps
object Sums {
  def sum(a: Int, b: Int, c: Byte): Unit = {
    val total = a.toLong * 8 + b.toLong + c.toLong
    assert(total / 8 <= a.toLong + 268435472L)
    assert((a * 8).toLong == total - c.toLong - b.toLong) // fails: body assertion
  }
}
