// expect: valid
// Consuming a stream needs no indices: the plain type promises that every tail can be forced.
// Finite prefixes of a stream obey the same laws as those of a list, and a bounded search is exact.
import stainless.collection.*
import stainless.lang.*

object Prefixes:
  case class Stream[T](head: T, tail: () => Stream[T])

  def drop[T](stream: Stream[T], n: BigInt): Stream[T] =
    require(n >= 0)
    decreases(n)
    if n == 0 then stream else drop(stream.tail(), n - 1)

  def take[T](stream: Stream[T], n: BigInt): List[T] = {
    require(n >= 0)
    decreases(n)
    if n == 0 then Nil[T]() else stream.head :: take(stream.tail(), n - 1)
  }.ensuring(res => res.size == n)

  def nth[T](stream: Stream[T], n: BigInt): T =
    require(n >= 0)
    drop(stream, n).head

  def nthAfterDrop[T](stream: Stream[T], skipped: BigInt, n: BigInt): Unit = {
    require(skipped >= 0 && n >= 0)
    decreases(skipped)
    if skipped > 0 then nthAfterDrop(stream.tail(), skipped - 1, n)
  }.ensuring(_ => nth(drop(stream, skipped), n) == nth(stream, skipped + n))

  def takeInTwoSteps[T](stream: Stream[T], first: BigInt, second: BigInt): Unit = {
    require(first >= 0 && second >= 0)
    decreases(first)
    if first > 0 then takeInTwoSteps(stream.tail(), first - 1, second)
  }.ensuring(_ => take(stream, first) ++ take(drop(stream, first), second) == take(stream, first + second))

  def prefixHasSameElements[T](stream: Stream[T], n: BigInt, i: BigInt): Unit = {
    require(0 <= i && i < n)
    decreases(i)
    if i > 0 then prefixHasSameElements(stream.tail(), n - 1, i - 1)
  }.ensuring(_ => take(stream, n).apply(i) == nth(stream, i))

  def prefixOfPrefix[T](stream: Stream[T], longer: BigInt, shorter: BigInt): Unit = {
    require(0 <= shorter && shorter <= longer)
    decreases(shorter)
    if shorter > 0 then prefixOfPrefix(stream.tail(), longer - 1, shorter - 1)
  }.ensuring(_ => take(stream, longer).take(shorter) == take(stream, shorter))

  /** The first position that satisfies `p`, or `limit`. Without a limit the search might never end. */
  def search[T](stream: Stream[T], p: T => Boolean, limit: BigInt): BigInt = {
    require(limit >= 0)
    decreases(limit)
    if limit == 0 || p(stream.head) then BigInt(0) else search(stream.tail(), p, limit - 1) + 1
  }.ensuring(res => 0 <= res && res <= limit && (res == limit || p(nth(stream, res))))

  def searchSkipsNothing[T](stream: Stream[T], p: T => Boolean, limit: BigInt, i: BigInt): Unit = {
    require(limit >= 0 && 0 <= i && i < search(stream, p, limit))
    decreases(i)
    if i > 0 then searchSkipsNothing(stream.tail(), p, limit - 1, i - 1)
  }.ensuring(_ => !p(nth(stream, i)))
