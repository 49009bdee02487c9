// expect: rejected
// A pattern on an inner class also tests the outer instance.
object Program {
  trait Club { case class Member(number: Int) }
  object Chess extends Club
  object Choir extends Club
  def test(): Int = Chess.Member(1).number // error: which `Club` it belongs to
}
