// expect: invalid
// scalac takes the type of a placeholder from the method that it is passed to, so the member suits.
object Program {
  def first(a: Int, b: Int): Int = a
  case class Runner() { def run(task: Any): Int = 1 }
  extension (runner: Runner) def run(task: Int => Int): Int = 2
  def chosen(): Unit = assert(Runner().run(first(1, _)) == 2) // fails: body assertion
}
