// expect: valid
// `partition` agrees with two filters, and loses or duplicates no element.
import stainless.annotation._
import stainless.lang._

object Partition {
  sealed abstract class List
  case object Nil extends List
  case class Cons(head: BigInt, tail: List) extends List

  def filter(l: List, p: BigInt => Boolean): List = {
    decreases(l)
    l match {
      case Nil => Nil
      case Cons(x, rest) => if (p(x)) Cons(x, filter(rest, p)) else filter(rest, p)
    }
  }

  def count(l: List, wanted: BigInt): BigInt = {
    decreases(l)
    l match {
      case Nil => BigInt(0)
      case Cons(x, rest) => if (x == wanted) count(rest, wanted) + 1 else count(rest, wanted)
    }
  }

  def partition(l: List, p: BigInt => Boolean): (List, List) = {
    decreases(l)
    l match {
      case Nil => (l, l)
      case Cons(x, rest) =>
        val (accepted, refused) = partition(rest, p)
        if (p(x)) (Cons(x, accepted), refused) else (accepted, Cons(x, refused))
    }
  }.ensuring(res => res._1 == filter(l, p) && res._2 == filter(l, (x: BigInt) => !p(x)))

  /** `@induct` supplies the statement for the tail of `l`. */
  def partitionMultiplicity(@induct l: List, p: BigInt => Boolean, x: BigInt): Boolean = {
    val (accepted, refused) = partition(l, p)
    count(accepted, x) + count(refused, x) == count(l, x)
  }.holds
}
