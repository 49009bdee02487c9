// expect: invalid
// The indices of a compound assignment keep their names.
object Program {
  class Grid(var last: Int) {
    def apply(i: Int, j: Int): Int = i
    def update(i: Int, j: Int, value: Int): Unit = last = value
  }
  def named(): Unit = {
    val grid = new Grid(0)
    grid(j = 1, i = 2) += 0
    assert(grid.last == 1) // fails: body assertion
  }
}
