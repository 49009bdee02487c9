package scala.collection.mutable

final class ListBuffer[A](private var heldElements: List[A] = Nil, private[scala] var changes: BigInt = 0)
    extends Iterable[A] with runtime.MutableCollection {
  def result(): List[A] = heldElements

  // include buffer with Self = ListBuffer
}

object ListBuffer {
  // include bufferFactories with Self = ListBuffer
}
