// expect: invalid
// An import of givens by type takes those of a narrower type of numbers too.
object Program {
  object Defaults { given Int = 1 }
  def level(using n: Int = 0): Int = n
  def test(): Unit = { import Defaults.given Long; assert(level == 0) } // fails: body assertion
}
