// expect: valid
// Quicksort terminates and returns a sorted permutation of its input. The recursive calls keep each
// side's members, so what was known of a side before sorting it still holds afterwards.
import stainless.collection._
import stainless.lang._

object QuickSort {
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

  def below(pivot: BigInt): BigInt => Boolean = (x: BigInt) => x < pivot

  def notBelow(pivot: BigInt): BigInt => Boolean = (x: BigInt) => x >= pivot

  def split(list: List[BigInt], pivot: BigInt): (List[BigInt], List[BigInt]) = {
    decreases(list)
    list match {
      case Nil() => (list, list)
      case Cons(x, rest) =>
        val (small, large) = split(rest, pivot)
        if (x < pivot) (x :: small, large) else (small, x :: large)
    }
  }.ensuring(res =>
    res._1.forall(below(pivot)) &&
      res._2.forall(notBelow(pivot)) &&
      res._1.size + res._2.size == list.size &&
      res._1.content ++ res._2.content == list.content &&
      elements(res._1) ++ elements(res._2) == elements(list))

  def join(small: List[BigInt], pivot: BigInt, large: List[BigInt]): List[BigInt] = {
    require(isSorted(small) && small.forall(below(pivot)) && isSorted(pivot :: large))
    decreases(small)
    small match {
      case Nil() => pivot :: large
      case Cons(x, rest) => x :: join(rest, pivot, large)
    }
  }.ensuring(res =>
    isSorted(res) &&
      res.content == (small.content ++ large.content) + pivot &&
      elements(res) == (elements(small) ++ elements(large)) + pivot)

  def sort(list: List[BigInt]): List[BigInt] = {
    decreases(list.size)
    list match {
      case Nil() => list
      case Cons(pivot, rest) =>
        val (small, large) = split(rest, pivot)
        val sortedSmall = sort(small)
        val sortedLarge = sort(large)
        ListSpecs.contentSubsetPreservesForall(small, sortedSmall, below(pivot))
        ListSpecs.contentSubsetPreservesForall(large, sortedLarge, notBelow(pivot))
        join(sortedSmall, pivot, sortedLarge)
    }
  }.ensuring(res => isSorted(res) && res.content == list.content && elements(res) == elements(list))
}
