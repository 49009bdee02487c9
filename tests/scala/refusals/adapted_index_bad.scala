// expect: rejected
// flags: --strict-arithmetic=false
// why: scalac adapts the index of `a(i) += v` once, before it is used twice.
object Converted {
  case class W(n: Int)
  case class K(var k: Int)
  case class C(var n: Int) { def apply(w: W): Int = w.n; def update(w: W, v: Int): Unit = n = w.n * 10 + v }
  def picked: Int = {
    var k = 0
    implicit def w(i: Int): W = { k += 1; W(k) }
    val c = C(0)
    c(5) += 1 // error: an index that is converted or passed by
    c.n
  }
  def claim(): Unit = assert(picked != 12)
}

object ByName {
  case class C(var n: Int) { def apply(w: => Int): Int = 0; def update(w: => Int, v: Int): Unit = n = v }
  def picked: Int = { var k = 0; val c = C(0); c(k) += 1; k } // error: an index that is converted or passed by
  def claim(): Unit = assert(picked != 0)
}
