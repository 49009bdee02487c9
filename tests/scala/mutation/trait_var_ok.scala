// expect: valid
// why: A trait's `var` is the constructor parameter that implements it.
import stainless.lang._

object Counter {
  sealed trait Counting { var count: BigInt }
  case class Clicks(var count: BigInt) extends Counting
  def reset(counting: Counting): Unit = counting.count = 0
  def run(clicks: Clicks): Unit = {
    reset(clicks)
    assert(clicks.count == 0)
  }
}
