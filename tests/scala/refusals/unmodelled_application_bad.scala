// expect: rejected
// flags: --strict-arithmetic=false
// why: scalac applies the first alternative in a way that is not modelled, so its rival must not win.
object NamedForFunction {
  case class C(f: Int => Int)
  extension (c: C) def f(v1: Int): Int = 2
  def picked: Int = C(x => 1).f(v1 = 1) // error: the arguments of a function value have no
  def claim(): Unit = assert(picked != 1)
}

object UntupledMethod {
  case class C() { def f(g: ((Int, Int)) => Int): Int = 1 }
  extension (c: C) def f(g: (Int, Int) => Int): Int = 2
  def add(a: Int, b: Int): Int = a + b
  def picked: Int = C().f(add) // error: a function of several parameters where scalac may
  def claim(): Unit = assert(picked != 1)
}

object UntupledLiteral {
  def f(g: ((Int, Int)) => Int): Int = 1
  def f(g: Any): Int = 2
  def picked: Int = f((a: Int, b: Int) => a + b) // error: a function of several parameters where scalac may
  def claim(): Unit = assert(picked != 1)
}
