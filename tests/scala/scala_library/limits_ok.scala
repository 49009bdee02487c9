// expect: valid
// why: A loop over a range owes nothing, and the other uses owe only that it is not too long.
object Limits {
  def loop(n: Int): Unit = for (i <- 0 to n) assert(i <= n)
  def all(n: Int): Boolean = (0 to n).forall(i => i <= n)
  def total(n: Int): Int = (1 to n).sum
  def listed(n: Int): List[Int] = (0 until n).toList
  def mapped(n: Int): IndexedSeq[Int] = (1 to n).map(100 / _)
  def divisors(n: Int): IndexedSeq[Int] = (1 to n).filter(n % _ == 0)
  def shares(n: Int): IndexedSeq[Int] = for (i <- 0 until n if i > 0) yield 100 / i
  def held(n: Int): Seq[Int] = { require(n < Int.MaxValue); 0 until n }
  def rest: IndexedSeq[Long] = (1L to 3L).tail
  def letters: String = ('a' to 'c').mkString
  def padded(xs: List[Int], n: Int): List[Int] = { require(n >= -1); xs.padTo(n, 0) }
  def words(s: String): Array[String] = s.split(' ')
}
