// expect: rejected
// Two patterns know nothing of each other's type arguments.
object Program {
  sealed trait Job
  case class Task[A](input: A, run: A => Int) extends Job
  def test(first: Job, second: Job): Int = (first, second) match {
    case (Task(input, own), Task(_, other)) => other(input) // error: expected
  }
}
