// expect: valid
// Infinite streams built by iterating, mapping and zipping. The indices show that every element
// arrives in finite time, and the lemmas say which element that is.
import stainless.annotation._
import stainless.lang._

object Combinators {
  case class Stream[T](head: T, tail: () => Stream[T])

  def iterate[T](@erasable n: BigInt, seed: T, next: T => T): Stream[T] @indexedAt(n) = {
    require(n >= 0)
    decreases(n)
    indexedAt(n, Stream[T](seed, () => iterate[T](n - 1, next(seed), next)))
  }

  def map[A, B](@erasable n: BigInt, source: Stream[A] @indexedAt(n), f: A => B): Stream[B] @indexedAt(n) = {
    require(n >= 0)
    decreases(n)
    indexedAt(n, Stream[B](f(source.head), () => map[A, B](n - 1, source.tail(), f)))
  }

  def zip[A, B](
      @erasable n: BigInt,
      left: Stream[A] @indexedAt(n),
      right: Stream[B] @indexedAt(n)): Stream[(A, B)] @indexedAt(n) = {
    require(n >= 0)
    decreases(n)
    indexedAt(n, Stream[(A, B)]((left.head, right.head), () => zip[A, B](n - 1, left.tail(), right.tail())))
  }

  /** Reaching position n forces n tails, so the stream must be at index n. */
  def nth[T](n: BigInt, stream: Stream[T] @indexedAt(n)): T = {
    require(n >= 0)
    decreases(n)
    if (n == 0) stream.head else nth[T](n - 1, stream.tail())
  }

  def applyTimes[T](n: BigInt, seed: T, next: T => T): T = {
    require(n >= 0)
    decreases(n)
    if (n == 0) seed else applyTimes[T](n - 1, next(seed), next)
  }

  def nthOfIterate[T](n: BigInt, seed: T, next: T => T): Unit = {
    require(n >= 0)
    decreases(n)
    if (n > 0) nthOfIterate[T](n - 1, next(seed), next)
  }.ensuring(_ => nth[T](n, iterate[T](n, seed, next)) == applyTimes[T](n, seed, next))

  def nthOfMap[A, B](n: BigInt, source: Stream[A] @indexedAt(n), f: A => B): Unit = {
    require(n >= 0)
    decreases(n)
    if (n > 0) nthOfMap[A, B](n - 1, source.tail(), f)
  }.ensuring(_ => nth[B](n, map[A, B](n, source, f)) == f(nth[A](n, source)))

  def nthOfZip[A, B](n: BigInt, left: Stream[A] @indexedAt(n), right: Stream[B] @indexedAt(n)): Unit = {
    require(n >= 0)
    decreases(n)
    if (n > 0) nthOfZip[A, B](n - 1, left.tail(), right.tail())
  }.ensuring(_ => nth[(A, B)](n, zip[A, B](n, left, right)) == ((nth[A](n, left), nth[B](n, right))))

  def mapTwice[A, B, C](n: BigInt, source: Stream[A] @indexedAt(n), f: A => B, g: B => C): Unit = {
    require(n >= 0)
    nthOfMap[A, B](n, source, f)
    nthOfMap[B, C](n, map[A, B](n, source, f), g)
  }.ensuring(_ => nth[C](n, map[B, C](n, map[A, B](n, source, f), g)) == g(f(nth[A](n, source))))
}
