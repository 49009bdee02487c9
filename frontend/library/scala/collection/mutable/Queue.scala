package scala.collection.mutable

final class Queue[A](private var heldElements: List[A] = Nil, private[scala] var changes: BigInt = 0)
    extends Iterable[A] with runtime.MutableCollection {
  def enqueue(elem: A): Queue[A] = this += elem
  def enqueueAll(elems: IterableOnce[A]): Queue[A] = this ++= elems
  def front: A = { require(heldElements.nonEmpty); heldElements.head }

  def dequeue(): A = {
    require(heldElements.nonEmpty)
    val first = heldElements.head
    become(heldElements.tail)
    first
  }

  // include buffer with Self = Queue
}

object Queue {
  // include bufferFactories with Self = Queue
}
