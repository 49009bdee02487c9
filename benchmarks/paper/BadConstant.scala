// expect: unproved
// The tail is defined as its own tail, so forcing it never ends. In types: the tail of a stream at
// index n - 1 is at index n - 2, one less than is needed.
import stainless.annotation._
import stainless.lang._

object BadConstant {
  case class Stream[T](head: T, tail: () => Stream[T])

  def badConstant[X](@erasable n: BigInt, x: X): Stream[X] @indexedAt(n) = {
    require(n >= 0)
    decreases(n)
    indexedAt(n, Stream[X](x, () => badConstant[X](n - 1, x).tail())) // fails: recursive type index
  }
}
