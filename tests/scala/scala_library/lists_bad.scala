// expect: invalid
// confirmed: true
object Lists {
  def second(xs: List[Int]): Int = { require(xs.nonEmpty); xs(1) } // fails: precondition
  def front(xs: List[Int], n: Int): List[Int] = { xs.take(n) }.ensuring(_.length == n) // fails: postcondition
  def best(xs: Vector[Int]): Int = xs.max // fails: precondition
  def joined(xs: Seq[Int]): Int = xs.reduce((a, _) => a) // fails: precondition

  def pair(xs: List[Int]): Int = xs match { // fails: match exhaustiveness
    case List() => 0
    case List(_, b, _*) => b
  }

  def wraps(): Unit = assert(List(Int.MaxValue, 1).sum > 0) // fails: body assertion
  def unlike(a: Int): Unit = assert((List(a): Seq[Int]) != Vector(a)) // fails: body assertion
}
