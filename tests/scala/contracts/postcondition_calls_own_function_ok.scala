// expect: valid
// why: A postcondition may call its function, or one that leads back to it, at a smaller measure.
import stainless.annotation._
import stainless.lang._

object Stairs {
  def height(n: BigInt): BigInt = {
    require(n >= 0)
    decreases(n)
    if (n == 0) BigInt(0) else height(n - 1) + n
  }.ensuring(h => h >= 0 && (n == 0 || height(n - 1) < h))

  def isEven(n: BigInt): Boolean = {
    require(n >= 0)
    decreases(n, 1)
    n == 0 || isOdd(n - 1)
  }.ensuring(even => even != isOdd(n))

  def isOdd(n: BigInt): Boolean = {
    require(n >= 0)
    decreases(n, 0)
    n != 0 && isEven(n - 1)
  }

  def differ(n: BigInt): Unit = {
    require(n >= 0)
    assert(isEven(n) != isOdd(n))
  }

  def local(m: BigInt): BigInt = {
    require(m > 0)
    @opaque def count(n: BigInt): BigInt = {
      require(n >= 0)
      decreases(n)
      n * 2
    }.ensuring(c => n == 0 || c > count(n - 1))
    count(m) - count(m - 1)
  }.ensuring(_ > 0)
}
