// expect: valid
// A leftist heap is a priority queue: its operations keep the heap order, the leftist shape and the
// right multiset, and no element is below the top. The spine that merging walks is logarithmic.
import stainless.lang._
import stainless.math.min

object LeftistHeap {
  sealed abstract class Heap
  case object Empty extends Heap
  case class Node(spine: BigInt, top: BigInt, left: Heap, right: Heap) extends Heap

  def size(heap: Heap): BigInt = {
    decreases(heap)
    heap match {
      case Empty => BigInt(0)
      case Node(_, _, left, right) => size(left) + size(right) + 1
    }
  }.ensuring(res => res >= 0)

  def elements(heap: Heap): Bag[BigInt] = {
    decreases(heap)
    heap match {
      case Empty => Bag.empty[BigInt]
      case Node(_, top, left, right) => (elements(left) ++ elements(right)) + top
    }
  }

  /** The length of the rightmost path. */
  def rank(heap: Heap): BigInt = heap match {
    case Empty => BigInt(0)
    case Node(spine, _, _, _) => spine
  }

  def least(heap: Heap): BigInt = {
    require(heap != Empty)
    heap match {
      case Node(_, top, _, _) => top
    }
  }

  def fitsUnder(top: BigInt, heap: Heap): Boolean = heap == Empty || top <= least(heap)

  def valid(heap: Heap): Boolean = {
    decreases(heap)
    heap match {
      case Empty => true
      case Node(spine, top, left, right) =>
        spine == rank(right) + 1 && rank(right) <= rank(left) &&
          fitsUnder(top, left) && fitsUnder(top, right) && valid(left) && valid(right)
    }
  }

  def node(top: BigInt, a: Heap, b: Heap): Heap = {
    require(valid(a) && valid(b) && fitsUnder(top, a) && fitsUnder(top, b))
    if (rank(a) >= rank(b)) Node(rank(b) + 1, top, a, b) else Node(rank(a) + 1, top, b, a)
  }.ensuring(res => valid(res) && elements(res) == (elements(a) ++ elements(b)) + top)

  def merge(a: Heap, b: Heap): Heap = {
    require(valid(a) && valid(b))
    decreases(size(a) + size(b))
    (a, b) match {
      case (Empty, _) => b
      case (_, Empty) => a
      case (Node(_, x, left, right), Node(_, y, _, _)) if x <= y => node(x, left, merge(right, b))
      case (_, Node(_, y, left, right)) => node(y, left, merge(a, right))
    }
  }.ensuring(res =>
    valid(res) &&
      elements(res) == elements(a) ++ elements(b) &&
      (a == Empty || b == Empty || (res != Empty && least(res) == min(least(a), least(b)))))

  def insert(heap: Heap, x: BigInt): Heap = {
    require(valid(heap))
    merge(node(x, Empty, Empty), heap)
  }.ensuring(res => valid(res) && elements(res) == elements(heap) + x)

  def removeLeast(heap: Heap): Heap = {
    require(valid(heap) && heap != Empty)
    heap match {
      case Node(_, _, left, right) => merge(left, right)
    }
  }.ensuring(res => valid(res) && elements(res) + least(heap) == elements(heap))

  def nothingBelowTop(heap: Heap, x: BigInt): Unit = {
    require(valid(heap) && (heap == Empty || x < least(heap)))
    decreases(heap)
    heap match {
      case Empty => ()
      case Node(_, _, left, right) =>
        nothingBelowTop(left, x)
        nothingBelowTop(right, x)
    }
  }.ensuring(_ => elements(heap).get(x) == 0)

  def twoToThe(n: BigInt): BigInt = {
    require(n >= 0)
    decreases(n)
    if (n == 0) BigInt(1) else 2 * twoToThe(n - 1)
  }

  def rankIsLogarithmic(heap: Heap, n: BigInt): Unit = {
    require(valid(heap) && 0 <= n && n <= rank(heap))
    decreases(heap)
    heap match {
      case Node(_, _, left, right) if n > 0 =>
        rankIsLogarithmic(left, n - 1)
        rankIsLogarithmic(right, n - 1)
      case _ => ()
    }
  }.ensuring(_ => twoToThe(n) <= size(heap) + 1)
}
