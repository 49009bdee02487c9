// expect: valid
// scalac matches the `_1` of what an `unapply` gives in preference to its `get`.
object Program {
  final class Parts { def isEmpty: Boolean = false; def get: Int = 1 }
  object Split { def unapply(n: Int): Parts = new Parts }
  def test(): Unit = 0 match { case Split(part) => assert(part == 1) }
}
