// expect: rejected
// why: Each implicit asks for a larger one.
import stainless.lang._

object Diverging {
  case class Show[T]()
  implicit def show[T](implicit inner: Show[(T, T)]): Show[T] = Show[T]()
  def need(implicit show: Show[Int]): Int = 0
  def use: Int = need // error: the search for an implicit `Show[Int]` exceeds the limit of 32 levels
}
