// expect: valid
// Where a function of no arguments is expected, a method becomes one, even if it gives one itself.
object Program {
  def make(): () => Int = () => 1
  def expanded(): Unit = {
    val thunk: () => Any = make()
    assert(thunk().isInstanceOf[Int])
  }
}
