// expect: valid
// why: What the function gives chooses among the overloads of `map`, and a literal is not narrowed to suit one.
object FunctionResults {
  def codes(): Unit = assert("a".map(_ => 65).toList == List(65))
  def letters(): Unit = assert("a".map(_ => 'A') == "A")
  def halves(counts: Map[Int, Int]): Iterable[Int] = counts.map(_._2 / 2)
  def chained(numbers: Set[Int]): List[Int] = numbers.toList.filter(_ > 0).map(100 / _)
  def required(xs: List[Int]): List[Int] = { require(xs.forall(_ > 0)); xs.map(100 / _) }
  def ordered: List[Int] = List.tabulate(3)(_ / 2).sortWith(_ < _)
}
