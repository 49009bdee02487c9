// expect: rejected
// why: a wildcard may not decide among overloads
import stainless.collection._

object Overloads {
  def kind(list: List[?]): Int = 1 // error: in the signature of
  def kind[A](list: List[A], more: Int = 0): Int = 2
  def use(): Unit = assert(kind(List(1)) == 1)
}
