// expect: valid
// Merge sort, top-down and bottom-up. Each terminates and returns a sorted permutation of its input.
import stainless.collection.*
import stainless.lang.*

object MergeSort:
  def elements(list: List[BigInt]): Bag[BigInt] =
    decreases(list)
    list match
      case Nil() => Bag.empty[BigInt]
      case Cons(x, rest) => elements(rest) + x

  def isSorted(list: List[BigInt]): Boolean =
    decreases(list)
    list match
      case Cons(x, rest @ Cons(y, _)) => x <= y && isSorted(rest)
      case _ => true

  def merge(left: List[BigInt], right: List[BigInt]): List[BigInt] = {
    require(isSorted(left) && isSorted(right))
    decreases(left.size + right.size)
    (left, right) match
      case (Nil(), _) => right
      case (_, Nil()) => left
      case (Cons(x, xs), Cons(y, ys)) => if x <= y then x :: merge(xs, right) else y :: merge(left, ys)
  }.ensuring(res => isSorted(res) && elements(res) == elements(left) ++ elements(right))

  /** Deals the elements out in turn, like cards. */
  def deal(list: List[BigInt]): (List[BigInt], List[BigInt]) = {
    decreases(list)
    list match
      case Nil() => (list, list)
      case Cons(x, rest) =>
        val (larger, smaller) = deal(rest)
        (x :: smaller, larger)
  }.ensuring(res =>
    elements(res._1) ++ elements(res._2) == elements(list) &&
      res._1.size + res._2.size == list.size &&
      res._2.size <= res._1.size && res._1.size <= res._2.size + 1)

  def topDown(list: List[BigInt]): List[BigInt] = {
    decreases(list.size)
    list match
      case Cons(_, Cons(_, _)) =>
        val (left, right) = deal(list)
        merge(topDown(left), topDown(right))
      case _ => list
  }.ensuring(res => isSorted(res) && elements(res) == elements(list))

  // The bottom-up variant keeps a list of sorted runs, and merges neighbours until one is left.

  def allSorted(runs: List[List[BigInt]]): Boolean =
    decreases(runs)
    runs match
      case Nil() => true
      case Cons(run, rest) => isSorted(run) && allSorted(rest)

  def allElements(runs: List[List[BigInt]]): Bag[BigInt] =
    decreases(runs)
    runs match
      case Nil() => Bag.empty[BigInt]
      case Cons(run, rest) => elements(run) ++ allElements(rest)

  def singletons(list: List[BigInt]): List[List[BigInt]] = {
    decreases(list)
    list match
      case Nil() => Nil[List[BigInt]]()
      case Cons(x, rest) => List(x) :: singletons(rest)
  }.ensuring(res => allSorted(res) && allElements(res) == elements(list))

  def mergeNeighbours(runs: List[List[BigInt]]): List[List[BigInt]] = {
    require(allSorted(runs))
    decreases(runs.size)
    runs match
      case Cons(first, Cons(second, rest)) => merge(first, second) :: mergeNeighbours(rest)
      case _ => runs
  }.ensuring(res => allSorted(res) && allElements(res) == allElements(runs) && 2 * res.size <= runs.size + 1)

  def mergeAll(runs: List[List[BigInt]]): List[BigInt] = {
    require(allSorted(runs))
    decreases(runs.size)
    runs match
      case Nil() => Nil[BigInt]()
      case Cons(only, Nil()) => only
      case _ => mergeAll(mergeNeighbours(runs))
  }.ensuring(res => isSorted(res) && elements(res) == allElements(runs))

  def bottomUp(list: List[BigInt]): List[BigInt] = {
    mergeAll(singletons(list))
  }.ensuring(res => isSorted(res) && elements(res) == elements(list))
