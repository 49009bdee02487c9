// expect: valid
// why: The argument for the parent does not look into the values.
import stainless.lang._

object GenericParentArgument {
  case class Counter(var n: BigInt)
  sealed abstract class Compared[T](val same: Boolean)
  case class Two[T](left: T, right: T) extends Compared[T](true)
  def run(): Unit = {
    val two = Two(Counter(0), Counter(0))
    two.left.n = 1
    assert(two.same)
  }
}
