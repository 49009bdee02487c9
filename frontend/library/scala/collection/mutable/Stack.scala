package scala.collection.mutable

/** Its first element is its top. */
final class Stack[A](private var heldElements: List[A] = Nil, private[scala] var changes: BigInt = 0)
    extends Iterable[A] with runtime.MutableCollection {
  def push(elem: A): Stack[A] = prepend(elem)
  def pushAll(elems: IterableOnce[A]): Stack[A] = prependAll(elems.toList.reverse)
  def top: A = { require(heldElements.nonEmpty); heldElements.head }

  def pop(): A = {
    require(heldElements.nonEmpty)
    val first = heldElements.head
    become(heldElements.tail)
    first
  }

  // include buffer with Self = Stack
}

object Stack {
  // include bufferFactories with Self = Stack
}
