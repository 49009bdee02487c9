// expect: valid
// Euclid's algorithm, by subtraction, terminates with a common divisor that every other common divisor
// divides. Divisibility is defined by subtraction too, which keeps the proofs linear.
import stainless.lang._

object Euclid {
  def divides(d: BigInt, n: BigInt): Boolean = {
    require(d > 0 && n >= 0)
    decreases(n)
    n == 0 || (n >= d && divides(d, n - d))
  }

  def gcd(a: BigInt, b: BigInt): BigInt = {
    require(a > 0 && b > 0)
    decreases(a + b)
    if (a == b) a
    else if (a > b) gcd(a - b, b)
    else gcd(a, b - a)
  }.ensuring(res => 0 < res && res <= a && res <= b)

  /** Adding a multiple of `d` changes nothing about divisibility by `d`. */
  def addMultiple(d: BigInt, multiple: BigInt, n: BigInt): Unit = {
    require(d > 0 && multiple >= 0 && n >= 0 && divides(d, multiple))
    decreases(multiple)
    if (multiple > 0) addMultiple(d, multiple - d, n)
  }.ensuring(_ => divides(d, multiple + n) == divides(d, n))

  def dividesIsTransitive(a: BigInt, b: BigInt, c: BigInt): Unit = {
    require(a > 0 && b > 0 && c >= 0 && divides(a, b) && divides(b, c))
    decreases(c)
    if (c > 0) {
      dividesIsTransitive(a, b, c - b)
      addMultiple(a, b, c - b)
    }
  }.ensuring(_ => divides(a, c))

  def gcdIsCommon(a: BigInt, b: BigInt): Unit = {
    require(a > 0 && b > 0)
    decreases(a + b)
    if (a > b) {
      gcdIsCommon(a - b, b)
      addMultiple(gcd(a, b), b, a - b)
    } else if (b > a) {
      gcdIsCommon(a, b - a)
      addMultiple(gcd(a, b), a, b - a)
    }
  }.ensuring(_ => divides(gcd(a, b), a) && divides(gcd(a, b), b))

  def gcdIsGreatest(a: BigInt, b: BigInt, d: BigInt): Unit = {
    require(a > 0 && b > 0 && d > 0 && divides(d, a) && divides(d, b))
    decreases(a + b)
    if (a > b) {
      addMultiple(d, b, a - b)
      gcdIsGreatest(a - b, b, d)
    } else if (b > a) {
      addMultiple(d, a, b - a)
      gcdIsGreatest(a, b - a, d)
    }
  }.ensuring(_ => divides(d, gcd(a, b)) && d <= gcd(a, b))

  def gcdCommutes(a: BigInt, b: BigInt): Unit = {
    require(a > 0 && b > 0)
    decreases(a + b)
    if (a > b) gcdCommutes(a - b, b)
    else if (b > a) gcdCommutes(a, b - a)
  }.ensuring(_ => gcd(a, b) == gcd(b, a))

  def neighboursAreCoprime(n: BigInt): Unit = {
    require(n > 0)
    assert(gcd(n, 1) == 1)
  }.ensuring(_ => gcd(n, n + 1) == 1)
}
