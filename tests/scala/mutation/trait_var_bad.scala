// expect: invalid
// confirmed: true
// why: The write through the trait is seen.
import stainless.lang._

object Counter {
  sealed trait Counting { var count: BigInt }
  case class Clicks(var count: BigInt) extends Counting
  def reset(counting: Counting): Unit = counting.count = 0
  def run(clicks: Clicks): Unit = {
    reset(clicks)
    assert(clicks.count == 1) // fails: body assertion
  }
}
