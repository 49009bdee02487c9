// expect: valid
// scalac gives up at an ambiguous implicit, so no other reading may take its place.
object Program {
  case class Code(n: Int)
  given first: Code = Code(1)
  def code(using found: Code = Code(0)): Int = found.n
  def test(): Unit = assert(code == 1)
}
