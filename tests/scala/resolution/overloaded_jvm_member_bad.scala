// expect: rejected
// A call could suit both the member that every object has and an overload with defaults or type parameters.
object Program {
  case class Box(n: Int) {
    def equals(other: Int, exactly: Boolean = true): Boolean = exactly // error: member of every object
  }
  def test(): Unit = assert(Box(0).equals(1, true))
}
