// expect: rejected
// scalac passes the parts of a tuple to a method of several parameters, and tries no conversion.
object Program {
  implicit def constant(f: (Int, Int) => Int): ((Int, Int)) => Int = _ => 0
  def first(a: Int, b: Int): Int = a
  def onPair(f: ((Int, Int)) => Int): Int = f((1, 2))
  def test(): Unit = assert(onPair(first) == 1) // error: make it take one tuple
}
