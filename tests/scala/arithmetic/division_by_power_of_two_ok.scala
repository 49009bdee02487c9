// expect: valid
// why: a signed division rounds towards zero, with bits as with integers
object Halves {
  def eighth(x: Int, mask: Int): Unit = {
    val y = x ^ mask
    val rounded = if (y < 0 && (y & 7) != 0) (y >> 3) + 1 else y >> 3
    assert(y % 8 == y - 8 * rounded)
    assert(y / 8 == rounded)
  }
}
