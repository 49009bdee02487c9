// expect: valid
// Heapsort with a skew heap, which swaps its children at every merge instead of keeping ranks.
// Draining the heap terminates, and gives a sorted permutation of what was put in.
import stainless.collection.*
import stainless.lang.*

object SkewHeapSort:
  enum Heap:
    case Empty
    case Node(top: BigInt, left: Heap, right: Heap)
  import Heap.*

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

  def size(heap: Heap): BigInt = {
    decreases(heap)
    heap match
      case Empty => BigInt(0)
      case Node(_, left, right) => size(left) + size(right) + 1
  }.ensuring(res => res >= 0)

  def stored(heap: Heap): Bag[BigInt] =
    decreases(heap)
    heap match
      case Empty => Bag.empty[BigInt]
      case Node(top, left, right) => (stored(left) ++ stored(right)) + top

  def fitsUnder(bound: BigInt, heap: Heap): Boolean = heap match
    case Empty => true
    case Node(top, _, _) => bound <= top

  def isHeap(heap: Heap): Boolean =
    decreases(heap)
    heap match
      case Empty => true
      case Node(top, left, right) => fitsUnder(top, left) && fitsUnder(top, right) && isHeap(left) && isHeap(right)

  def merge(a: Heap, b: Heap): Heap = {
    require(isHeap(a) && isHeap(b))
    decreases(size(a) + size(b))
    (a, b) match
      case (Empty, _) => b
      case (_, Empty) => a
      case (Node(x, left, right), _) if fitsUnder(x, b) => Node(x, merge(right, b), left)
      case (_, Node(y, left, right)) => Node(y, merge(right, a), left)
  }.ensuring(res => isHeap(res) && size(res) == size(a) + size(b) && stored(res) == stored(a) ++ stored(b))

  def fill(list: List[BigInt]): Heap = {
    decreases(list)
    list match
      case Nil() => Empty
      case Cons(x, rest) => merge(Node(x, Empty, Empty), fill(rest))
  }.ensuring(res => isHeap(res) && size(res) == list.size && stored(res) == elements(list))

  def drain(heap: Heap): List[BigInt] = {
    require(isHeap(heap))
    decreases(size(heap))
    heap match
      case Empty => Nil[BigInt]()
      case Node(top, left, right) =>
        val others = merge(left, right)
        assert(fitsUnder(top, others))
        top :: drain(others)
  }.ensuring(res => isSorted(res) && res.size == size(heap) && elements(res) == stored(heap))

  def sort(list: List[BigInt]): List[BigInt] = {
    drain(fill(list))
  }.ensuring(res => isSorted(res) && res.size == list.size && elements(res) == elements(list))
