// expect: valid
// flags: --scala=2
object Dialects {
  def f(p: Boolean): Unit = {
    var x = 0
    if (p)
      x = 1
      x = 2
    assert(x == 2)
  }
}
