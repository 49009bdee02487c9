// expect: rejected
// why: scalac takes the overload whose result suits the member, and so no extension.
object ByResult {
  def f(x: Int): Int = 1
  def f(x: Any): Boolean = true
  class K { def m(b: Boolean): Int = 1 }
  extension (k: K) def m(i: Int): Int = 2
  def picked: Int = (new K).m(f(1)) // error: less specific overload of `f`
  def claim(): Unit = assert(picked != 1)
}
