// expect: valid
// Swap two neighbours that are out of order, and repeat until there are none. The list never gets
// shorter, so termination needs another measure: each swap removes exactly one inversion.
import stainless.collection._
import stainless.lang._

object ExchangeSort {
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

  def countBelow(bound: BigInt, list: List[BigInt]): BigInt = {
    decreases(list)
    list match {
      case Nil() => BigInt(0)
      case Cons(x, rest) => if (x < bound) countBelow(bound, rest) + 1 else countBelow(bound, rest)
    }
  }.ensuring(res => res >= 0)

  /** The number of pairs, adjacent or not, that are out of order. */
  def inversions(list: List[BigInt]): BigInt = {
    decreases(list)
    list match {
      case Nil() => BigInt(0)
      case Cons(x, rest) => countBelow(x, rest) + inversions(rest)
    }
  }.ensuring(res => res >= 0)

  def swapFirst(list: List[BigInt]): List[BigInt] = {
    require(!isSorted(list))
    decreases(list)
    list match {
      case Cons(x, Cons(y, rest)) if x > y => y :: x :: rest
      case Cons(x, rest) => x :: swapFirst(rest)
    }
  }.ensuring(res => elements(res) == elements(list))

  def swapKeepsCount(bound: BigInt, list: List[BigInt]): Unit = {
    require(!isSorted(list))
    decreases(list)
    if (list.head <= list.tail.head) swapKeepsCount(bound, list.tail)
  }.ensuring(_ => countBelow(bound, swapFirst(list)) == countBelow(bound, list))

  def swapRemovesInversion(list: List[BigInt]): Unit = {
    require(!isSorted(list))
    decreases(list)
    if (list.head <= list.tail.head) {
      swapKeepsCount(list.head, list.tail)
      swapRemovesInversion(list.tail)
    }
  }.ensuring(_ => inversions(swapFirst(list)) == inversions(list) - 1)

  def sort(list: List[BigInt]): List[BigInt] = {
    decreases(inversions(list))
    if (isSorted(list)) list
    else {
      swapRemovesInversion(list)
      sort(swapFirst(list))
    }
  }.ensuring(res => isSorted(res) && elements(res) == elements(list))

  def nothingBelowSorted(bound: BigInt, list: List[BigInt]): Unit = {
    require(isSorted(bound :: list))
    decreases(list)
    if (list.nonEmpty) nothingBelowSorted(bound, list.tail)
  }.ensuring(_ => countBelow(bound, list) == 0)

  def sortedMeansNoInversion(list: List[BigInt]): Unit = {
    decreases(list)
    if (!isSorted(list)) swapRemovesInversion(list)
    else if (list.nonEmpty) {
      nothingBelowSorted(list.head, list.tail)
      sortedMeansNoInversion(list.tail)
    }
  }.ensuring(_ => isSorted(list) == (inversions(list) == 0))
}
