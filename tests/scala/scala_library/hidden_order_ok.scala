// expect: valid
object Tables {
  def two: Unit = assert(Set(1, 2).size == 2 && Set(1, 2) == Set(2, 1))
  def added(s: Set[Int], x: Int): Set[Int] = { require(!s(x)); s + x }.ensuring(_.size - 1 == s.size)
  def listed(s: Set[Int], x: Int): Boolean = { require(s(x)); s.toList.contains(x) }.ensuring(res => res)
  def put(m: Map[Int, Int], k: Int): Map[Int, Int] = (m + (k -> 1)).ensuring(res => res(k) == 1 && res.nonEmpty)
  def keys(m: Map[Int, Int]): Unit = for (k <- m.keys) assert(m.contains(k))
  def text(a: List[Int], b: List[Int]): Unit = { require(a == b); assert(a.toString == b.toString) }
}
