// expect: valid
// why: a parameter may have a wildcard as its type argument
import stainless.lang._
import stainless.collection._

object Sizes {
  def longer[A](a: A, first: List[?], second: List[_]): BigInt = {
    if (first.size < second.size) second.size else first.size
  }.ensuring(_ >= first.size)
  def use(): Unit = assert(longer[Int](0, List(1, 2), List(true)) == 2)
  def join(first: List[?], second: List[?]): BigInt = (first ++ first).size
}
