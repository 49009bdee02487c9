// expect: rejected
// A pattern reads the fields of a case class through `_1`, `_2` and so on.
object Program {
  case class Pair(a: Int, b: Int) { def _1: Int = b } // error: where patterns would read it
  def test(): Unit = Pair(1, 2) match { case Pair(a, _) => assert(a == 1) }
}
