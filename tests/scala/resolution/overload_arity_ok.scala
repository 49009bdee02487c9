// expect: valid
// An overload is not more specific because of parameters that the other one lacks.
object Program {
  def pad(n: Int, width: Int = 8): Int = 1
  def pad(n: Long): Int = 2
  def test(): Unit = assert(pad(1) == 2)
}
