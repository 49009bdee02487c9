package scala.collection.mutable

final class ArrayBuffer[A](private var heldElements: List[A] = Nil, private[scala] var changes: BigInt = 0)
    extends Iterable[A] with runtime.MutableCollection {
  // include buffer with Self = ArrayBuffer
}

object ArrayBuffer {
  // include bufferFactories with Self = ArrayBuffer
}
