// expect: rejected
// why: Building one instance builds the next, without end.
import stainless.lang._

object Endless {
  case class Count(n: BigInt) {
    val next: Count = Count(n + 1) // error: builds another
  }
}
