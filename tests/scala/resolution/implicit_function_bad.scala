// expect: rejected
// An implicit function may be a conversion, or the identity that `Predef` has.
object Program {
  def convert(n: Int)(implicit f: Int => Int = (_: Int) => 7): Int = f(n)
  def test(): Unit = assert(convert(1) == 2) // error: the identity function
}
