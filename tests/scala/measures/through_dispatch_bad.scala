// expect: invalid
// confirmed: true
// why: The override recurses on the same object.
import stainless.lang._

object Dispatch {
  sealed abstract class Term {
    def depth: BigInt = { decreases(this); (??? : BigInt) }
  }
  case class Leaf() extends Term { override def depth: BigInt = 0 }
  case class Wrap(inner: Term) extends Term {
    override def depth: BigInt = {
      decreases(this)
      1 + (this: Term).depth // fails: measure decreases
    }
  }
}
