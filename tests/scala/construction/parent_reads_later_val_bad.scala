// expect: rejected
// why: The parent's body runs before the subclass's `val` is set.
import stainless.lang._

object Order {
  sealed abstract class Sized {
    def size: Int
    val double: Int = size & 1 // error: before it is initialised
  }
  case class One() extends Sized { val size: Int = 1 }
  def claim: Unit = assert(One().double == 1)
}
