// expect: invalid
// confirmed: true
object Arguments {
  def shares(xs: List[Int]): List[Int] = for (n <- xs if n >= 0) yield 100 / n // fails: division by zero
  def cases(xs: Vector[Int]): Vector[Int] = xs.collect { case n if n >= 0 => 100 / n } // fails: division by zero
  def literal: List[Int] = List(1, 0).map(100 / _) // fails: division by zero
  def cells(a: Array[Int]): Boolean = (0 to a.length).exists(i => a(i) > 0) // fails: array index within bounds
  def sure(o: Option[Int]): Int = { require(o.isDefined); o.map(100 / _).getOrElse(0) } // fails: division by zero
}
