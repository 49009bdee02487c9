// expect: valid
// why: an override that adds no default takes the same calls
object DefaultInOverride {
  def pick[T](value: T, use: T => Int): T = value

  sealed trait Door {
    def open(code: Int, tries: Int): Int = 2
    def open(key: Any): Int = 1
    def shut(code: Int, tries: Int): Int = 2
    def shut(key: Any): Int = 1
  }
  case class Gate() extends Door {
    override def open(code: Int, tries: Int = 3): Int = 2
    override def shut(code: Int, tries: Int): Int = 2
  }

  def closed = assert(pick(Gate(), (_: Door) => 0).shut(7) == 1)
}
