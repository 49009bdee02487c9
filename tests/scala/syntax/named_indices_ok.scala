// expect: valid
// The indices of a compound assignment keep their names.
object Program {
  class Grid(var last: Int) {
    def apply(i: Int, j: Int): Int = i
    def update(i: Int, j: Int, value: Int): Unit = last = value
  }
  def named(): Unit = {
    val grid = new Grid(0)
    grid(i = 2, j = 1) += 0
    assert(grid.last == 2)
  }
}
