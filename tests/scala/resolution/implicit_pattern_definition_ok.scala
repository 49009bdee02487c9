// expect: valid
object Settings {
  implicit val outer: (Int, Boolean) = (1, true)
  def first(implicit pair: (Int, Boolean)): Int = pair._1

  def inner(): Unit = {
    implicit val (count, flag) = (2, false)
    assert(first == 1)
  }
}
