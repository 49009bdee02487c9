// expect: valid
import stainless.lang._

sealed abstract class Linked(val next: Option[Linked])
case class End() extends Linked(None())
case class Link(n: BigInt) extends Linked(Some(End()))

def follows(): Unit = assert(Link(1).next == Some[Linked](End()))
