// expect: valid
// The most specific overload stays where its result is one of the union's choices.
object Program {
  def f(x: Int): Int = 1
  def f(x: Any): Boolean = true

  def chosen: Int = {
    val result: Int | Boolean = f(1)
    result match {
      case _: Boolean => 2
      case _ => 1
    }
  }.ensuring(_ == 1)
}
