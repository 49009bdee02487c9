// expect: valid
// why: The object that is taken out is not the other argument.
import stainless.lang._

object DisplacedMeetsArgument {
  case class Counter(var n: BigInt)
  case class Holder(var held: Counter)
  def take(holder: Holder, other: Counter): (Counter, Counter) = {
    val taken = holder.held
    holder.held = Counter(0)
    (taken, other)
  }
  def run(): Unit = {
    val holder = Holder(Counter(0))
    val both = take(holder, Counter(0))
    both._1.n = 1
    assert(both._2.n == 0)
  }
}
