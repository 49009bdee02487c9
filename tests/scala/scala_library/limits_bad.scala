// expect: invalid
object Limits {
  def total(n: Int): Int = (0 to n).sum // fails: precondition
  def mapped(n: Int): IndexedSeq[Int] = (0 to n).map(i => i) // fails: precondition
  def held(n: Int): Seq[Int] = 0 until n // fails: precondition
  def down: Seq[Int] = 0 to Int.MinValue by Int.MinValue // fails: precondition
  def rest: IndexedSeq[Long] = (Long.MaxValue to Long.MaxValue).tail // fails: precondition
  def padded(n: Int): List[Int] = List(1, 2).padTo(n, 0) // fails: precondition
  def words(c: Char): Array[String] = "a".split(c) // fails: precondition
}
