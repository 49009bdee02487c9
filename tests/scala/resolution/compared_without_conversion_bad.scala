// expect: rejected
// `==` converts neither operand.
object Program {
  case class Metres(n: Int)
  implicit def metres(n: Int): Metres = Metres(n)
  def test(): Unit = assert(1 == Metres(1)) // error: an implicit conversion that only
}
