// expect: valid
// why: A function is checked only for the arguments that it can get, and code passed by name only where it runs.
object Arguments {
  def shares(xs: List[Int]): List[Int] = for (n <- xs if n > 0) yield 100 / n
  def cases(xs: Vector[Int]): Vector[Int] = xs.collect { case n if n > 0 => 100 / n }
  def literal: List[Int] = List(1, 2).map(100 / _)
  def cells(a: Array[Int]): Int = a.indices.count(i => a(i) > 0)
  def table(a: Array[Int]): List[Int] = List.tabulate(a.length)(i => a(i))
  def lookUp(m: Map[Int, Int]): Boolean = m.forall { case (key, _) => m(key) > 0 }
  def sure(o: Option[Int]): Int = { require(o.exists(_ > 0)); o.map(100 / _).getOrElse(throw new Missing) }
  def orZero(e: Either[String, Int]): Int = e.filterOrElse(_ > 0, "low").map(100 / _).getOrElse(return 0)

  class Missing extends Exception
}
