// expect: invalid
// why: each literal of a union is possible

object Dice {
  type Side = -1 | 0 | 1
  def mode: "fast" = "fast"
  def square(side: Side): Int = { side * side }.ensuring(_ == 1) // fails: postcondition
  def flag(on: true): Unit = assert(on && mode == "fast")
}
