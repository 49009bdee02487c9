// expect: rejected
// why: A value of `U` may be a value of its lower bound.
import stainless.annotation._
import stainless.lang._

object LowerBoundShares {
  case class Counter(var n: BigInt)
  def both[@mutable T, @mutable U >: T](first: T, second: T): (T, U) = (first, first)
  def run(): Unit = {
    val pair = both[Counter, Counter](Counter(0), Counter(0))
    pair._1.n = 1 // error: two parts of `pair` may be the same object
    assert(pair._2.n == 0)
  }
}
