// expect: unknown
// flags: --resource-limit=500000 --auto-induction=false
// why: Without the recursive call the law is not proved.
import stainless.annotation._
import stainless.collection._
import stainless.lang._

object Laws {
  abstract class Joiner {
    def join(left: List[BigInt], right: List[BigInt]): List[BigInt]
    @law def sizes(left: List[BigInt], right: List[BigInt]): Boolean = count(join(left, right)) == count(left) + count(right)
  }
  def count(xs: List[BigInt]): BigInt = xs match {
    case Nil() => 0
    case Cons(_, rest) => 1 + count(rest)
  }
  case class Append() extends Joiner {
    def join(left: List[BigInt], right: List[BigInt]): List[BigInt] = left match {
      case Nil() => right
      case Cons(first, rest) => Cons(first, join(rest, right))
    }
    override def sizes(left: List[BigInt], right: List[BigInt]): Boolean = true // fails: law
  }
}
