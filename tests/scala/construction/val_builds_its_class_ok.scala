// expect: valid
// why: A `lazy val` is computed only when read, and a chain that counts down ends.
import stainless.lang._

case class Count(n: BigInt) { lazy val next: Count = Count(n + 1) }

case class Countdown(n: BigInt) {
  val rest: Option[Countdown] = if (n > 0) Some(Countdown(n - 1)) else None()
}
