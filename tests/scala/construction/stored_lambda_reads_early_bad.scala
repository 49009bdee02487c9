// expect: rejected
// why: A lambda from outside prints the instance before its `val` is set.
import stainless.lang._

object Program {
  class Part[T](announce: Any => Unit) {
    announce(this) // error: may read `size`
    val size: BigInt = 1
    override def toString: String = if (size > 0) "full" else "empty"
  }
  def test(): Unit = { new Part[Int](part => println(part)); () }
}
