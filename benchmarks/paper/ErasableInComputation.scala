// expect: rejected
// An erasable parameter does not exist at run time, so it cannot be an element of the stream.
import stainless.annotation._
import stainless.lang._

object ErasableInComputation {
  case class Stream[T](head: T, tail: () => Stream[T])

  def countdown(@erasable n: BigInt): Stream[BigInt] @indexedAt(n) = {
    require(n >= 0)
    decreases(n)
    indexedAt(n, Stream[BigInt](n, () => countdown(n - 1))) // error: `n` is erasable
  }
}
