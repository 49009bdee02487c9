// expect: valid
// why: A `lazy val` is computed only when read.
import stainless.lang._

object Endless {
  case class Count(n: BigInt) {
    lazy val next: Count = Count(n + 1)
  }
}
