// expect: valid
// A method with a by-name parameter becomes a function that takes it by name too.
object Program {
  def ignore(n: => Int): Int = 0
  def test(): Unit = {
    val function: Int => Int = ignore
    assert(function(1) == 0)
  }
}
