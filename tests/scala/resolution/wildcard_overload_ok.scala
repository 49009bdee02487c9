// expect: valid
// why: a method with a wildcard may stand beside others
import stainless.collection._

object Overloads {
  def kind(list: List[?]): Int = 1
  def other[A](list: List[A], more: Int = 0): Int = 2
  def use(): Unit = assert(kind(List(1)) == 1)
}
