// expect: rejected
// For scalac an import opens no level of its own, so a more specific implicit around its block may win.
object Program {
  case class Code[T](n: Int)
  def code[T](using found: Code[T]): Int = found.n
  object Codes { given any[T]: Code[T] = Code(1) }
  def test(): Unit = {
    given exact: Code[Int] = Code(2);
    {
      import Codes.given
      assert(code[Int] == 1) // error: a better implicit outside
    }
  }
}
