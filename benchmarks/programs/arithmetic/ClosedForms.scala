// expect: valid
// Sums with closed forms, and three algorithms that work by halving: the integer square root,
// multiplication by doubling, and long division.
import stainless.lang._

object ClosedForms {
  def triangle(n: BigInt): BigInt = {
    require(n >= 0)
    decreases(n)
    if (n == 0) BigInt(0) else triangle(n - 1) + n
  }.ensuring(res => 2 * res == n * (n + 1))

  def sumOfOdds(n: BigInt): BigInt = {
    require(n >= 0)
    decreases(n)
    if (n == 0) BigInt(0) else sumOfOdds(n - 1) + 2 * n - 1
  }.ensuring(res => res == n * n)

  def sumOfSquares(n: BigInt): BigInt = {
    require(n >= 0)
    decreases(n)
    if (n == 0) BigInt(0) else sumOfSquares(n - 1) + n * n
  }.ensuring(res => 6 * res == n * (n + 1) * (2 * n + 1))

  def twoToThe(n: BigInt): BigInt = {
    require(n >= 0)
    decreases(n)
    if (n == 0) BigInt(1) else 2 * twoToThe(n - 1)
  }.ensuring(res => res > n)

  def sumOfPowers(n: BigInt): BigInt = {
    require(n >= 0)
    decreases(n)
    if (n == 0) BigInt(0) else sumOfPowers(n - 1) + twoToThe(n - 1)
  }.ensuring(res => res == twoToThe(n) - 1)

  def log2(n: BigInt): BigInt = {
    require(n > 0)
    decreases(n)
    if (n == 1) BigInt(0) else log2(n / 2) + 1
  }.ensuring(res => res >= 0 && twoToThe(res) <= n && n < 2 * twoToThe(res))

  def square(n: BigInt): BigInt = n * n

  def bisect(n: BigInt, low: BigInt, high: BigInt): BigInt = {
    require(0 <= low && low < high && square(low) <= n && n < square(high))
    decreases(high - low)
    if (high == low + 1) low
    else {
      val middle = (low + high) / 2
      if (square(middle) <= n) bisect(n, middle, high) else bisect(n, low, middle)
    }
  }.ensuring(res => res >= 0 && square(res) <= n && n < square(res + 1))

  def squareRoot(n: BigInt): BigInt = {
    require(n >= 0)
    bisect(n, 0, n + 1)
  }.ensuring(res => res >= 0 && square(res) <= n && n < square(res + 1))

  def multiply(a: BigInt, b: BigInt): BigInt = {
    require(a >= 0)
    decreases(a)
    if (a == 0) BigInt(0)
    else {
      val half = a / 2
      val doubled = 2 * multiply(half, b)
      if (a == 2 * half) doubled
      else {
        assert(a == 2 * half + 1)
        doubled + b
      }
    }
  }.ensuring(res => res == a * b)

  case class Division(quotient: BigInt, remainder: BigInt)

  def divide(n: BigInt, d: BigInt): Division = {
    require(n >= 0 && d > 0)
    decreases(if (n >= d) n - d + 1 else BigInt(0))
    if (n < d) Division(0, n)
    else {
      val coarse = divide(n, 2 * d)
      if (coarse.remainder < d) Division(2 * coarse.quotient, coarse.remainder)
      else Division(2 * coarse.quotient + 1, coarse.remainder - d)
    }
  }.ensuring(res => n == res.quotient * d + res.remainder && 0 <= res.remainder && res.remainder < d)
}
