package scala.runtime

import stainless.annotation.wrapping
import stainless.lang.decreases

/** The members of `BigInt` that few programs use. */
object RichBigInt {
  extension (x: BigInt) {
    def until(end: BigInt): BigIntRange = { require(end - x <= Int.MaxValue); new BigIntRange(x, end, 1, false) }
    def to(end: BigInt): BigIntRange = { require(end - x < Int.MaxValue); new BigIntRange(x, end, 1, true) }
    def sign: BigInt = x.signum
    def compareTo(that: BigInt): Int = x.compare(that)
    @wrapping def intValue: Int = x.toInt
    @wrapping def longValue: Long = x.toLong
    def /%(that: BigInt): (BigInt, BigInt) = { require(that != 0); (x / that, x % that) }
    def pow(exp: Int): BigInt = { require(exp >= 0); power(x, exp) }
    def gcd(that: BigInt): BigInt = divisor(x.abs, that.abs)

    /** The JVM also takes a negative exponent, if there is an inverse. */
    def modPow(exp: BigInt, m: BigInt): BigInt = { require(exp >= 0 && m > 0); powerModulo(x, exp, m) }

    def <<(n: Int): BigInt = { require(n != Int.MinValue); if (n >= 0) x * twoTo(n) else halved(x, -n) }
    def >>(n: Int): BigInt = { require(n != Int.MinValue); if (n >= 0) halved(x, n) else x * twoTo(-n) }
    def testBit(n: Int): Boolean = { require(n >= 0); halved(x, n).mod(2) == 1 }
  }

  private def power(base: BigInt, exp: Int): BigInt = {
    require(exp >= 0)
    decreases(exp)
    if (exp == 0) BigInt(1) else base * power(base, exp - 1)
  }.ensuring(res => base <= 0 || res > 0)

  private def twoTo(exp: Int): BigInt = { require(exp >= 0); power(2, exp) }

  private def halved(x: BigInt, times: Int): BigInt = {
    require(times >= 0)
    decreases(times)
    if (times == 0) x else halved((x - x.mod(2)) / 2, times - 1)
  }

  private def divisor(a: BigInt, b: BigInt): BigInt = {
    require(a >= 0 && b >= 0)
    decreases(b)
    if (b == 0) a else divisor(b, a % b)
  }.ensuring(res => res >= 0 && (res == 0) == (a == 0 && b == 0))

  private def powerModulo(base: BigInt, exp: BigInt, m: BigInt): BigInt = {
    require(exp >= 0 && m > 0)
    decreases(exp)
    if (exp == 0) BigInt(1).mod(m)
    else {
      val half = powerModulo(base, exp / 2, m)
      (if (exp % 2 == 0) half * half else half * half * base).mod(m)
    }
  }.ensuring(res => 0 <= res && res < m)

  private[scala] def digits(n: BigInt, radix: BigInt): String = {
    require(n >= 0 && (radix == 2 || radix == 8 || radix == 16))
    decreases(n)
    val digit = n % radix
    val last = (if (digit < 10) digit + 48 else digit + 87).toChar.toString
    if (n < radix) last else digits(n / radix, radix) + last
  }
}
