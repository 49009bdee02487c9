// expect: valid
// why: The two values are different objects.
import stainless.annotation._
import stainless.lang._

object LowerBoundShares {
  case class Counter(var n: BigInt)
  def both[@mutable T, @mutable U >: T](first: T, second: T): (T, U) = (first, second)
  def run(): Unit = {
    val pair = both[Counter, Counter](Counter(0), Counter(0))
    pair._1.n = 1
    assert(pair._2.n == 0)
  }
}
