// expect: valid
// A pattern reads the fields of a case class through `_1`, `_2` and so on.
object Program {
  case class Pair(a: Int, b: Int) { def first: Int = b }
  def test(): Unit = Pair(1, 2) match { case Pair(a, _) => assert(a == 1) }
}
