// expect: valid
// flags: --scala=2
class Door {
  def open(key: Any): Int = 1
  private[this] def open(key: Int): Int = 2
  def own: Int = open(0)
  def theirs(other: Door): Int = other.open(0)
}

object Uses {
  def own(): Unit = assert(new Door().own == 2)
  def theirs(): Unit = assert(new Door().theirs(new Door) == 1)
}
