// expect: valid
// Selection sort terminates and returns a sorted permutation of its input, whose head is a lower
// bound of the input.
import stainless.collection._
import stainless.lang._

object SelectionSort {
  def elements(list: List[BigInt]): Bag[BigInt] = {
    decreases(list)
    list match {
      case Nil() => Bag.empty[BigInt]
      case Cons(x, rest) => elements(rest) + x
    }
  }

  def isSorted(list: List[BigInt]): Boolean = {
    decreases(list)
    list match {
      case Cons(x, rest @ Cons(y, _)) => x <= y && isSorted(rest)
      case _ => true
    }
  }

  def isLowerBound(bound: BigInt, list: List[BigInt]): Boolean = {
    decreases(list)
    list match {
      case Nil() => true
      case Cons(x, rest) => bound <= x && isLowerBound(bound, rest)
    }
  }

  case class Selection(least: BigInt, others: List[BigInt])

  /** Separates the least of `candidate :: list` from the others. */
  def select(candidate: BigInt, list: List[BigInt]): Selection = {
    decreases(list)
    list match {
      case Nil() => Selection(candidate, list)
      case Cons(x, rest) =>
        val winner = if (x < candidate) x else candidate
        val loser = if (x < candidate) candidate else x
        val found = select(winner, rest)
        Selection(found.least, loser :: found.others)
    }
  }.ensuring(res =>
    res.least <= candidate &&
      isLowerBound(res.least, list) &&
      isLowerBound(res.least, res.others) &&
      res.others.size == list.size &&
      elements(res.others) + res.least == elements(list) + candidate)

  def selectionRespectsBound(bound: BigInt, candidate: BigInt, list: List[BigInt]): Unit = {
    require(bound <= candidate && isLowerBound(bound, list))
    decreases(list)
    list match {
      case Nil() => ()
      case Cons(x, rest) => selectionRespectsBound(bound, if (x < candidate) x else candidate, rest)
    }
  }.ensuring(_ => bound <= select(candidate, list).least)

  def sort(list: List[BigInt]): List[BigInt] = {
    decreases(list.size)
    list match {
      case Nil() => list
      case Cons(x, rest) =>
        val found = select(x, rest)
        if (found.others.nonEmpty) selectionRespectsBound(found.least, found.others.head, found.others.tail)
        found.least :: sort(found.others)
    }
  }.ensuring(res => isSorted(res) && elements(res) == elements(list))

  def headIsLeast(list: List[BigInt]): Boolean = {
    require(list.nonEmpty)
    isLowerBound(sort(list).head, list)
  }.holds
}
