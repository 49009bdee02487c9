// expect: valid
// Infinite streams whose every element arrives in finite time. A stream at index n has n tails that
// can be forced. The index is erased, so a definition that checks for every n never gets stuck.
import stainless.annotation._
import stainless.lang._

object Streams {
  case class Stream[T](head: T, tail: () => Stream[T])

  def constant[X](@erasable n: BigInt, x: X): Stream[X] @indexedAt(n) = {
    require(n >= 0)
    decreases(n)
    indexedAt(n, Stream[X](x, () => constant[X](n - 1, x)))
  }

  /** The type says that n tails of the result force no more than n tails of each argument. */
  def zipWith[X, Y, Z](
      @erasable n: BigInt,
      f: X => Y => Z,
      xs: Stream[X] @indexedAt(n),
      ys: Stream[Y] @indexedAt(n)): Stream[Z] @indexedAt(n) = {
    require(n >= 0)
    decreases(n)
    indexedAt(n, Stream[Z](f(xs.head)(ys.head), () => zipWith[X, Y, Z](n - 1, f, xs.tail(), ys.tail())))
  }

  def plus: BigInt => BigInt => BigInt = (x: BigInt) => (y: BigInt) => x + y

  /** Forces its own tail, which is safe two elements in. */
  def fib(@erasable n: BigInt): Stream[BigInt] @indexedAt(n) = {
    require(n >= 0)
    decreases(n)
    indexedAt(n, Stream[BigInt](BigInt(0), () =>
      indexedAt(n - 1, Stream[BigInt](BigInt(1), () =>
        zipWith[BigInt, BigInt, BigInt](n - 2, plus, fib(n - 2), fib(n - 1).tail())))))
  }

  def fourthFibonacciNumber: Boolean = {
    fib(3).tail().tail().tail().head == 2
  }.holds
}
