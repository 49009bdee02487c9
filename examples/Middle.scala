// expect: valid
object Middle {
  def middle(low: Int, high: Int): Int = {
    require(0 <= low && low <= high)
    low + (high - low) / 2
  }.ensuring(mid => low <= mid && mid <= high)
}
