// expect: valid
// why: a literal type holds its literal alone, and a union of them each

object Dice {
  type Side = -1 | 0 | 1
  def mode: "fast" = "fast"
  def square(side: Side): Int = { side * side }.ensuring(_ <= 1)
  def flag(on: true): Unit = assert(on && mode == "fast")
}
