// expect: valid
import stainless.lang._

object Sizes {
  def two: Unit = assert(Set(1, 2, 1).size == 2 && Map(1 -> 1, 1 -> 2).size == 1)
  def part(a: Set[Int], b: Set[Int]): Unit = { require(a.subsetOf(b)); assert(a.size <= b.size) }
  def union(a: Set[Int], b: Set[Int]): Unit = assert((a ++ b).size <= a.size + b.size)
  def removed(m: Map[Int, Int], k: Int): Unit = { require(m.contains(k)); assert((m - k).keys.size == m.size - 1) }
}
