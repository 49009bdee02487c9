// expect: valid
// A wildcard export leaves out givens and what the compiler generates.
object Program {
  case class Code(n: Int)
  def code(using found: Code = Code(0)): Int = found.n
  object Codes { given one: Code = Code(1) }
  object Plain { export Codes.*; def found: Int = code }
  object Givens { export Codes.given; def found: Int = code }
  def testWildcard(): Unit = assert(Plain.found == 0)
  def testGiven(): Unit = assert(Givens.found == 1)

  final class Wrapper(val inner: Code) { export inner.* }
  extension (wrapper: Wrapper) def copy(n: Int): Code = Code(7)
  def testCopy(): Unit = assert(new Wrapper(Code(1)).copy(2).n == 7)
}
