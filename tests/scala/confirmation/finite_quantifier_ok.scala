// expect: valid
import stainless.lang._

object Positive {
  def first(a: Array[Int]): Int = {
    require(a.length == 2 && forall((i: Int) => (0 <= i && i < a.length) ==> (a(i) > 0)))
    a(0)
  }.ensuring(_ > 0)
}
