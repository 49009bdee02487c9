// expect: valid
// A method of the user's that is named like a contract is an ordinary method.
object Program {
  case class Box(n: Int)
  extension (box: Box) def ensuring(wanted: Boolean): Box = Box(0)
  def test(): Unit = assert(Box(1).ensuring(true).n == 0)
}
