// expect: invalid
object Dialects {
  def f(p: Boolean): Unit = {
    var x = 0
    if (p)
      x = 1 // warning: Scala 2 groups these lines differently
      x = 2
    assert(x == 2) // fails: body assertion
  }
}
