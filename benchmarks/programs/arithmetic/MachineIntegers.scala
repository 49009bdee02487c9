// expect: valid
// Arithmetic on 32-bit integers that never overflows: each function is checked against the exact
// result in 64 bits, or against the property that it is used for.
import stainless.lang._

object MachineIntegers {
  def fitsInt(n: Long): Boolean = Int.MinValue.toLong <= n && n <= Int.MaxValue.toLong

  def exactSum(a: Int, b: Int): Long = a.toLong + b.toLong

  /** Tests for overflow without causing one. */
  def sumOverflows(a: Int, b: Int): Boolean = {
    if (b >= 0) a > Int.MaxValue - b else a < Int.MinValue - b
  }.ensuring(res => res == !fitsInt(exactSum(a, b)))

  def checkedAdd(a: Int, b: Int): Option[Int] = {
    if (sumOverflows(a, b)) None[Int]() else Some[Int](a + b)
  }.ensuring(res => if (res.isDefined) res.get.toLong == exactSum(a, b) else !fitsInt(exactSum(a, b)))

  def saturatingAdd(a: Int, b: Int): Int = {
    if (!sumOverflows(a, b)) a + b
    else if (b > 0) Int.MaxValue
    else Int.MinValue
  }.ensuring(res => if (b >= 0) res >= a else res <= a)

  def saturatingAddCommutes(a: Int, b: Int): Boolean = {
    saturatingAdd(a, b) == saturatingAdd(b, a)
  }.holds

  /** Saturation loses information, so the grouping matters. */
  def saturatingAddDoesNotAssociate: Boolean = {
    saturatingAdd(saturatingAdd(Int.MaxValue, 1), -1) != saturatingAdd(Int.MaxValue, saturatingAdd(1, -1))
  }.holds

  /** The obvious `(low + high) / 2` overflows for large arrays. */
  def midpoint(low: Int, high: Int): Int = {
    require(0 <= low && low < high)
    low + (high - low) / 2
  }.ensuring(res => low <= res && res < high)

  /** The first point after `low` where `p` turns true, if it stays true once it is. */
  def boundary(p: Int => Boolean, low: Int, high: Int): Int = {
    require(0 <= low && low < high && !p(low) && p(high))
    decreases(high - low)
    val middle = midpoint(low, high)
    if (middle == low) high
    else if (p(middle)) boundary(p, low, middle)
    else boundary(p, middle, high)
  }.ensuring(res => low < res && res <= high && p(res) && !p(res - 1))

  def clearLowestBit(n: Int): Int = {
    require(n > 0)
    n & (n - 1)
  }.ensuring(res => 0 <= res && res < n)

  def bitCount(n: Int): Int = {
    require(n >= 0)
    decreases(n)
    if (n == 0) 0 else bitCount(clearLowestBit(n)) + 1
  }.ensuring(res => 0 <= res && res <= n && (res == 0) == (n == 0))

  def alignDown(address: Int): Int = {
    require(address >= 0)
    address & ~7
  }.ensuring(res => 0 <= res && res <= address && address - res < 8 && (res & 7) == 0)
}
