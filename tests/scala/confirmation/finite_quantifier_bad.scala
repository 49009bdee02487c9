// expect: invalid
// confirmed: true
// The quantifiers range over the indices of the array, so both contracts can be run.
import stainless.lang._

object Positive {
  def first(a: Array[Int]): Int = {
    require(a.length == 2 && forall((i: Int) => (0 <= i && i < a.length) ==> (a(i) >= 0)))
    a(0) // fails: postcondition
  }.ensuring(_ > 0)
}
