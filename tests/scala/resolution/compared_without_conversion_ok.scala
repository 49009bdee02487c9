// expect: valid
// `==` converts neither operand.
object Program {
  case class Metres(n: Int)
  implicit def metres(n: Int): Metres = Metres(n)
  def test(): Unit = assert(metres(1) == Metres(1))
}
