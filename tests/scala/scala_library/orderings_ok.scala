// expect: valid
object Orderings {
  case class Job(rank: Int, name: String)

  given Ordering[Job] with {
    def compare(a: Job, b: Job): Int = a.rank.compare(b.rank)
  }

  def urgent(a: Job, b: Job): Job = List(a, b).max.ensuring(_.rank >= b.rank)
  def falling(xs: List[Int]): List[Int] = xs.sortWith(_ > _).ensuring(_.length == xs.length)
  def least(a: Int, b: Int): Int = List(a, b).max(Ordering[Int].reverse).ensuring(_ <= a)
}
