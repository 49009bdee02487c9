// expect: rejected
// why: The argument for the parent was computed before the write.
import stainless.lang._

object GenericParentArgument {
  case class Counter(var n: BigInt)
  sealed abstract class Compared[T](val same: Boolean)
  case class Two[T](left: T, right: T) extends Compared[T](left == right) // error: to a parent class
  def run(): Unit = {
    val two = Two(Counter(0), Counter(0)) // error: stands for a type that can change
    two.left.n = 1
    assert(!two.same)
  }
}
