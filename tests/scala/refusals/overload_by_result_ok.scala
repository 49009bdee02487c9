// expect: valid
// why: the most specific overload has the expected result.
object ByResult {
  def f(x: Int): Int = 1
  def f(x: Any): Boolean = true
  class K { def m(b: Boolean): Int = 1 }
  extension (k: K) def m(i: Int): Int = 2
  def picked: Int = (new K).m(f(true))
  def claim(): Unit = assert(picked == 1)
}
