// expect: valid
// why: The lambda gets the instance once its `val` is set.
import stainless.lang._

object Program {
  class Part[T](announce: Any => Unit) {
    val size: BigInt = 1
    announce(this)
    override def toString: String = if (size > 0) "full" else "empty"
  }
  def test(): Unit = { new Part[Int](part => println(part)); () }
}
