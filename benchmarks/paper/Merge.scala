// expect: valid
// Merging keeps lists sorted. The postcondition says nothing of the result's head, so it is too weak
// for its own induction: the proof also looks at the body of the recursive call.
import stainless.lang._

object Merge {
  sealed abstract class List
  case object Nil extends List
  case class Cons(head: BigInt, tail: List) extends List

  def size(l: List): BigInt = {
    decreases(l)
    l match {
      case Nil => BigInt(0)
      case Cons(_, rest) => size(rest) + 1
    }
  }.ensuring(res => res >= 0)

  def isSorted(l: List): Boolean = {
    decreases(size(l))
    l match {
      case Cons(x, rest @ Cons(y, _)) => x <= y && isSorted(rest)
      case _ => true
    }
  }

  def merge(left: List, right: List): List = {
    require(isSorted(left) && isSorted(right))
    decreases(size(left) + size(right))
    (left, right) match {
      case (Nil, _) => right
      case (_, Nil) => left
      case (Cons(x, xs), Cons(y, ys)) => if (x <= y) Cons(x, merge(xs, right)) else Cons(y, merge(left, ys))
    }
  }.ensuring(res => isSorted(res))
}
