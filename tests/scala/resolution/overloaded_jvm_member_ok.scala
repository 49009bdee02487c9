// expect: valid
// A call could suit both the member that every object has and an overload with defaults or type parameters.
object Program {
  case class Box(n: Int) {
    def equals(other: Int, exactly: Boolean): Boolean = exactly
  }
  def test(): Unit = assert(Box(0).equals(1, true))
}
