// expect: rejected
// why: an override with a new default takes a call that another overload gets in the parent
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

  def opened = pick(Gate(), (_: Door) => 0).open(7) // error: scalac may know more exactly
}
