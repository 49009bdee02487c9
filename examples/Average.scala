// expect: invalid
object Average {
  def middle(low: Int, high: Int): Int = {
    require(0 <= low && low <= high)
    (low + high) / 2 // fails: integer overflow
  }.ensuring(mid => low <= mid && mid <= high)
}
