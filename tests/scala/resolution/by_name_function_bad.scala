// expect: rejected
// A method with a by-name parameter becomes a function that takes it by name too.
object Program {
  def ignore(n: => Int): Int = 0
  def test(): Unit = {
    val function = ignore // error: by-name parameter
    assert(function(1) == 0)
  }
}
