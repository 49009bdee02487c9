// expect: rejected
// why: The result holds one object twice: as the one taken out, and as the other argument.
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
    val both = take(holder, holder.held)
    both._1.n = 1 // error: two parts of `both` may be the same object
    assert(both._2.n == 0) // error: may share an object
  }
}
