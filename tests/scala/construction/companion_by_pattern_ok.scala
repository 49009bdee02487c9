// expect: valid
// why: The body of the companion, which the pattern runs, reads a value that is set by then.
case class Point(x: Int)
object Point { val origin: Int = Settings.first }

object Settings {
  val first: Int = 1
  val second: Int = new Point(1) match { case Point(x) => x }
}
