// expect: invalid
// why: a later argument list does not rule an overload out, but the result of an expected function does.
object TupledLater {
  def f(a: Int)(p: (Int, Int)): Int = 1
  def f(a: Any)(x: Int, y: Int): Int = 2
  def picked: Int = f(1)(2, 3)
  def claim(): Unit = assert(picked != 1) // fails: body assertion
}

object ByResult {
  case class W(n: Int)
  def f(x: Int): Boolean = true
  def f(x: Any): W = W(2)
  implicit def c(b: Boolean): W = W(1)
  def picked: Int = { val g: Int => W = f; g(0).n }
  def claim(): Unit = assert(picked != 2) // fails: body assertion
}

object WithoutDefaults {
  def f(x: Int, y: Int = 0): Int = 1
  def f(x: Any): Int = 2
  def picked: Int = { val g: Int => Int = f; g(0) }
  def claim(): Unit = assert(picked != 2) // fails: body assertion
}

object Parameterless {
  def f: Int = 1
  def f(x: Int): Int = 2
  implicit def c(i: Int): Int => Int = _ => 3
  def picked: Int = { val g: Int => Int = f; g(0) }
  def claim(): Unit = assert(picked != 2) // fails: body assertion
}
