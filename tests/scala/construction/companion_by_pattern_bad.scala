// expect: rejected
// A pattern runs the body of the companion, which here reads a value that is not set yet.
case class Point(x: Int)
object Point { val origin: Int = Settings.second }

object Settings {
  val first: Int = new Point(1) match { case Point(x) => x } // error: may read `second` before it is initialised
  val second: Int = 1
}
