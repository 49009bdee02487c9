// expect: valid
// An anonymous given is named after its type, and a given hides those of its name further out.
object Program {
  case class Code[T](n: Int)
  case class Box[T]()
  given Code[Box[Int]] = Code(1)
  given (Int => Boolean) = _ > 0
  def testClass(): Unit = assert(given_Code_Box.n == 1)
  def testFunction(): Unit = assert(given_Int_to_Boolean(1))
}
