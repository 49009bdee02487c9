// expect: valid
// why: an `inline given` is evaluated at each use.
object Reads {
  case class W(n: Int)
  case class K(var k: Int)
  def picked: Int = {
    val c = K(1)
    inline given w: W = W(c.k)
    val a = summon[W].n
    c.k = 5
    a + summon[W].n
  }
  def claim(): Unit = assert(picked == 6)
}
