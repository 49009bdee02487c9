// expect: valid
// scalac passes silently over an extension whose name is ambiguous, and goes on to conversions.
object Program {
  object Imported { extension (n: Int) def bits: Int = 1 }
  implicit class Converted(n: Int) { def bits: Int = 2 }
  def test(): Unit = {
    import Imported._
    assert(0.bits == 1)
  }
}
