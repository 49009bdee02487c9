// expect: valid
object Lists {
  def length[A](xs: List[A]): Int = {
    xs match {
      case Nil => 0
      case _ :: rest => 1 + length(rest)
    }
  }.ensuring(_ == xs.length)

  def second(xs: List[Int]): Int = { require(xs.length > 1); xs(1) }
  def front(xs: List[Int], n: Int): List[Int] = xs.take(n).ensuring(_.length <= xs.length)
  def kept(xs: List[Int], x: Int): Boolean = { require(xs.contains(x)); xs.reverse.sorted.contains(x) }.ensuring(res => res)
  def least(xs: List[Int]): Int = { require(xs.length >= 2); xs.sorted.head }.ensuring(_ <= xs.sorted.apply(1))

  def pair(xs: List[Int]): Int = xs match {
    case List() => 0
    case List(a) => a
    case List(_, b, rest*) => if (rest.isEmpty) b else 0
  }

  def wraps(): Unit = assert(List(Int.MaxValue, 1).sum == Int.MinValue)
  def alike(a: Int): Unit = assert((List(a): Seq[Int]) == Vector(a) && Vector(1, 2) == (1 to 2))
}
