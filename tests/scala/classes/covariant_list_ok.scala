// expect: valid
// why: A list of nothing is a list of anything, and a lower bound widens it.
import stainless.lang._

object Covariant {
  sealed abstract class Chain[+A] {
    def prepend[B >: A](first: B): Chain[B] = Link(first, this)
    def length: BigInt = this match {
      case End => 0
      case Link(_, rest) => 1 + rest.length
    }
  }
  case object End extends Chain[Nothing]
  case class Link[+A](first: A, rest: Chain[A]) extends Chain[A]
  def claim(x: BigInt): Unit = {
    val empty = End
    assert(empty.prepend(x).prepend(x).length == 2)
  }
}
