// expect: valid
// scalac widens or converts a number to fit a union.
object Program {
  def size(x: Long | String): Boolean = x.isInstanceOf[Long]
  def other(x: Int | String): Boolean = true
  def anything(x: Any): Boolean = true
  def passed(): Unit = {
    val n: Long | String = 1L
    assert(size(n) && size(2L) && other(1) && anything(1))
  }
}
