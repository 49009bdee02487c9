// expect: rejected
// why: An address gets behind `Any` by variance, with no upcast of the value.
import stainless.collection._

object Program {
  class Point()
  def test(): Unit = {
    val texts = List(new Point(), new Point()).map((value: Any) => value.toString) // error: may give another result
    assert(texts.head == texts.tail.head)
  }
}
