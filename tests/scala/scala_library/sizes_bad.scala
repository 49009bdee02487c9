// expect: invalid
import stainless.lang._

object Sizes {
  def two(a: Int, b: Int): Unit = assert(Set(a, b).size == 2) // fails: body assertion
  def union(a: Set[Int], b: Set[Int]): Unit = assert((a ++ b).size == a.size + b.size) // fails: body assertion
  def removed(m: Map[Int, Int], k: Int): Unit = assert((m - k).size == m.size - 1) // fails: body assertion
}
