// expect: valid
// why: A `def` needs no initialiser.
import stainless.lang._

object Order {
  sealed abstract class Sized {
    def size: Int
    val double: Int = size & 1
  }
  case class One() extends Sized { def size: Int = 1 }
  def claim: Unit = assert(One().double == 1)
}
