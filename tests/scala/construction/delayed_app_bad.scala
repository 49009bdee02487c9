// expect: rejected
// flags: --scala=2
// In Scala 2 the body of an `App` waits for `main`, so other code reads its values as zero.
object Main extends App {
  val limit: Int = 1
  def current: Int = limit
}

object User {
  def claim(): Unit = assert(Main.current == 1) // error: only the `main` of its `App` does
}

class Base extends App {
  val size: Int = 1 // error: only the `main` of its `App` does
}
