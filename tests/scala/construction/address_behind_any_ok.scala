// expect: valid
// why: With no address in the program, the text of an `Any` is a function of it.
import stainless.collection._

object Program {
  case class Point()
  def test(): Unit = {
    val texts = List(new Point(), new Point()).map((value: Any) => value.toString)
    assert(texts.head == texts.tail.head)
  }
}
