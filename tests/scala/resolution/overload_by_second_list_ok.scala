// expect: valid
// why: where the first lists are alike, the second chooses
object Fill {
  def fill[T](cells: Array[T])(from: Int, until: Int)(make: Int => T): Int = 1
  def fill[T](cells: Array[T])(make: Int => T): Int = 2

  def claim(cells: Array[Int]): Unit = {
    assert(fill(cells)(at => at) == 2)
    assert(fill(cells)(0, 1)(at => at) == 1)
  }
}
