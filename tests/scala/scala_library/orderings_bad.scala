// expect: invalid
// why: The JVM's sort may throw for a comparison that is no order.
object Orderings {
  case class Job(rank: Int)

  object Always extends Ordering[Job] { // fails: law
    def compare(a: Job, b: Job): Int = -1
  }

  def rising(xs: List[Int]): List[Int] = xs.sortWith(_ <= _) // fails: precondition
}
