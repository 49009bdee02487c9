// expect: valid
// A non-empty pairing heap. Linking, inserting and the two-pass removal keep the heap order and the
// right multiset, and no element is below the top.
import stainless.lang._

object PairingHeap {
  /** A sequence of trees: the root and the children of the first, then the trees after it. */
  sealed abstract class Forest
  case object Bare extends Forest
  case class Trees(root: BigInt, children: Forest, siblings: Forest) extends Forest

  case class Heap(top: BigInt, children: Forest)

  def count(forest: Forest): BigInt = {
    decreases(forest)
    forest match {
      case Bare => BigInt(0)
      case Trees(_, _, siblings) => count(siblings) + 1
    }
  }.ensuring(res => res >= 0)

  def stored(forest: Forest): Bag[BigInt] = {
    decreases(forest)
    forest match {
      case Bare => Bag.empty[BigInt]
      case Trees(root, children, siblings) => (stored(children) ++ stored(siblings)) + root
    }
  }

  def elements(heap: Heap): Bag[BigInt] = stored(heap.children) + heap.top

  def rootsFrom(bound: BigInt, forest: Forest): Boolean = {
    decreases(forest)
    forest match {
      case Bare => true
      case Trees(root, _, siblings) => bound <= root && rootsFrom(bound, siblings)
    }
  }

  def allOrdered(forest: Forest): Boolean = {
    decreases(forest)
    forest match {
      case Bare => true
      case Trees(root, children, siblings) => rootsFrom(root, children) && allOrdered(children) && allOrdered(siblings)
    }
  }

  def valid(heap: Heap): Boolean = rootsFrom(heap.top, heap.children) && allOrdered(heap.children)

  /** The heap with the larger top becomes the first child of the other. */
  def link(a: Heap, b: Heap): Heap = {
    require(valid(a) && valid(b))
    if (a.top <= b.top) Heap(a.top, Trees(b.top, b.children, a.children))
    else Heap(b.top, Trees(a.top, a.children, b.children))
  }.ensuring(res => valid(res) && elements(res) == elements(a) ++ elements(b))

  def insert(heap: Heap, x: BigInt): Heap = {
    require(valid(heap))
    link(Heap(x, Bare), heap)
  }.ensuring(res => valid(res) && elements(res) == elements(heap) + x)

  /** Links the trees in pairs from the left, then links the pairs from the right. */
  def pairUp(forest: Forest): Heap = {
    require(forest != Bare && allOrdered(forest))
    decreases(count(forest))
    forest match {
      case Trees(x, xs, Bare) => Heap(x, xs)
      case Trees(x, xs, Trees(y, ys, rest)) =>
        val pair = link(Heap(x, xs), Heap(y, ys))
        if (rest == Bare) pair else link(pair, pairUp(rest))
    }
  }.ensuring(res => valid(res) && elements(res) == stored(forest))

  def removeTop(heap: Heap): Heap = {
    require(valid(heap) && heap.children != Bare)
    pairUp(heap.children)
  }.ensuring(res => valid(res) && elements(res) + heap.top == elements(heap))

  def nothingBelowRoots(forest: Forest, bound: BigInt, x: BigInt): Unit = {
    require(allOrdered(forest) && rootsFrom(bound, forest) && x < bound)
    decreases(forest)
    forest match {
      case Bare => ()
      case Trees(root, children, siblings) =>
        nothingBelowRoots(children, root, x)
        nothingBelowRoots(siblings, bound, x)
    }
  }.ensuring(_ => stored(forest).get(x) == 0)

  def nothingBelowTop(heap: Heap, x: BigInt): Unit = {
    require(valid(heap) && x < heap.top)
    nothingBelowRoots(heap.children, heap.top, x)
  }.ensuring(_ => elements(heap).get(x) == 0)
}
