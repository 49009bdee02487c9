// expect: valid
// Binary search stays within bounds, terminates, and finds a key exactly when the sorted list has it.
import stainless.collection._
import stainless.lang._

object BinarySearch {
  def isSorted(list: List[BigInt]): Boolean = {
    decreases(list)
    list match {
      case Cons(x, rest @ Cons(y, _)) => x <= y && isSorted(rest)
      case _ => true
    }
  }

  def monotonic(list: List[BigInt], i: BigInt, j: BigInt): Unit = {
    require(isSorted(list) && 0 <= i && i <= j && j < list.size)
    decreases(j)
    if (i > 0) monotonic(list.tail, i - 1, j - 1)
    else if (j > 0) monotonic(list.tail, 0, j - 1)
  }.ensuring(_ => list(i) <= list(j))

  /** Whether `key` belongs after the elements before `low`, and not after those from `high` on. */
  def brackets(list: List[BigInt], key: BigInt, low: BigInt, high: BigInt): Boolean =
    0 <= low && low <= high && high <= list.size &&
      (low == 0 || list(low - 1) < key) &&
      (high == list.size || key <= list(high))

  def insertionPoint(list: List[BigInt], key: BigInt, low: BigInt, high: BigInt): BigInt = {
    require(brackets(list, key, low, high))
    decreases(high - low)
    if (low == high) low
    else {
      val middle = low + (high - low) / 2
      if (list(middle) < key) insertionPoint(list, key, middle + 1, high)
      else insertionPoint(list, key, low, middle)
    }
  }.ensuring(res => brackets(list, key, res, res))

  def search(list: List[BigInt], key: BigInt): Option[BigInt] = {
    val point = insertionPoint(list, key, 0, list.size)
    if (point < list.size && list(point) == key) Some[BigInt](point) else None[BigInt]()
  }.ensuring(res => res.isEmpty || (0 <= res.get && res.get < list.size && list(res.get) == key))

  /** Where a linear scan finds `key`. */
  def position(list: List[BigInt], key: BigInt): BigInt = {
    require(list.contains(key))
    decreases(list)
    if (list.head == key) BigInt(0) else position(list.tail, key) + 1
  }.ensuring(res => 0 <= res && res < list.size && list(res) == key)

  def searchIsComplete(list: List[BigInt], key: BigInt): Unit = {
    require(isSorted(list))
    if (list.contains(key)) {
      val actual = position(list, key)
      val point = insertionPoint(list, key, 0, list.size)
      if (actual < point) monotonic(list, actual, point - 1) else monotonic(list, point, actual)
    }
  }.ensuring(_ => search(list, key).isDefined == list.contains(key))
}
