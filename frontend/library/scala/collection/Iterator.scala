package scala

/** An iterator over finitely many elements, all of which are worked out when it is made.
  *
  * Only the steps may be used on one that something else still holds, so the other methods need not use it up.
  */
final class Iterator[+A] private[scala] (private var heldElements: List[A]) extends IterableOnce[A] {
  def hasNext: Boolean = heldElements.nonEmpty
  def isEmpty: Boolean = heldElements.isEmpty
  def nonEmpty: Boolean = heldElements.nonEmpty

  def next(): A = {
    require(hasNext)
    val first = heldElements.head
    heldElements = heldElements.tail
    first
  }

  def nextOption(): Option[A] = if (hasNext) Some(next()) else None

  def toList: List[A] = heldElements
  def toSeq: Seq[A] = heldElements
  def toIndexedSeq: IndexedSeq[A] = new runtime.OtherSeq(heldElements)
  def size: Int = heldElements.length
  def length: Int = heldElements.length
  def contains[B >: A](elem: B): Boolean = heldElements.contains[B](elem)
  def indexWhere(p: {x: A with heldElements.has(x)} => Boolean): Int = heldElements.indexWhere(p)

  // include predicates with items = heldElements, has = heldElements.has
  // include searches with items = heldElements, has = heldElements.has
  // include summaries with items = heldElements
  // include mappings with Self = Iterator, items = heldElements, has = heldElements.has, like = new Iterator
  // include slices with Self = Iterator, items = heldElements, has = heldElements.has, like = new Iterator, Other = IterableOnce
}

object Iterator {
  def apply[A](elems: A*): Iterator[A] = new Iterator(elems.toList)
  def single[A](elem: A): Iterator[A] = new Iterator(new ::(elem, Nil))
  def empty[A]: Iterator[A] = new Iterator[A](Nil)
  def range(start: Int, end: Int): Iterator[Int] = {
    require(BigInt(end) - start < Int.MaxValue)
    new Iterator(Range(start, end).toList)
  }
}
