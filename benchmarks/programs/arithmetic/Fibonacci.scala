// expect: valid
// The linear loop computes the Fibonacci numbers of the exponential definition. They never decrease,
// every third one is even, their sums telescope, and they count the tilings of a strip.
import stainless.collection.*
import stainless.lang.*

object Fibonacci:
  def fib(n: BigInt): BigInt = {
    require(n >= 0)
    decreases(n)
    if n < 2 then n else fib(n - 1) + fib(n - 2)
  }.ensuring(res => res >= 0)

  def climb(i: BigInt, n: BigInt, current: BigInt, next: BigInt): BigInt = {
    require(0 <= i && i <= n && current == fib(i) && next == fib(i + 1))
    decreases(n - i)
    if i == n then current else climb(i + 1, n, next, current + next)
  }.ensuring(res => res == fib(n))

  def fastFib(n: BigInt): BigInt = {
    require(n >= 0)
    climb(0, n, 0, 1)
  }.ensuring(res => res == fib(n))

  def neverDecreases(m: BigInt, n: BigInt): Unit = {
    require(0 <= m && m <= n)
    decreases(n)
    if m < n then neverDecreases(m, n - 1)
  }.ensuring(_ => fib(m) <= fib(n))

  def everyThirdIsEven(k: BigInt): Unit = {
    require(k >= 0)
    decreases(k)
    if k > 0 then
      everyThirdIsEven(k - 1)
      assert(fib(3 * k) == 2 * fib(3 * k - 2) + fib(3 * (k - 1)))
  }.ensuring(_ => fib(3 * k) % 2 == 0)

  def sumBelow(n: BigInt): BigInt = {
    require(n >= 0)
    decreases(n)
    if n == 0 then BigInt(0) else sumBelow(n - 1) + fib(n - 1)
  }.ensuring(res => res == fib(n + 1) - 1)

  def total(tiles: List[BigInt]): BigInt =
    decreases(tiles)
    if tiles.isEmpty then BigInt(0) else tiles.head + total(tiles.tail)

  def allCover(ways: List[List[BigInt]], length: BigInt): Boolean =
    decreases(ways)
    ways.isEmpty || (total(ways.head) == length && allCover(ways.tail, length))

  /** Starts each of `ways` with `tile`, and puts them before `others`. */
  def lay(tile: BigInt, ways: List[List[BigInt]], others: List[List[BigInt]], length: BigInt): List[List[BigInt]] = {
    require(allCover(ways, length - tile) && allCover(others, length))
    decreases(ways)
    ways match
      case Nil() => others
      case Cons(way, rest) => (tile :: way) :: lay(tile, rest, others, length)
  }.ensuring(res => allCover(res, length) && res.size == ways.size + others.size)

  /** The ways to cover a strip with tiles of length one and two. */
  def tilings(length: BigInt): List[List[BigInt]] = {
    require(length >= 0)
    decreases(length)
    val none = List.empty[List[BigInt]]
    if length == 0 then List.empty[BigInt] :: none
    else if length == 1 then lay(1, tilings(0), none, length)
    else lay(1, tilings(length - 1), lay(2, tilings(length - 2), none, length), length)
  }.ensuring(res => allCover(res, length) && res.size == fib(length + 1))
