// expect: unknown
// why: The argument for the parent is computed with each instance, and builds the next.
import stainless.lang._

sealed abstract class Linked(val next: Option[Linked])
case class Link(n: BigInt) extends Linked(Some(Link(n + 1))) // fails: measure missing
