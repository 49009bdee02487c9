// expect: rejected
// An exported method is an overload of the class's own.
object Program {
  object Exact { def round(n: Int): Int = 1 }
  object Rough {
    export Exact.round
    def round(n: Long): Int = 2
  }
  def test(): Int = Rough.round(1) // error: with an exported member
}
