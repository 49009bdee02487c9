// expect: rejected
// why: Scala 2 and Scala 3 differ in what a cast to `Unit` does.
import stainless.lang._

object Program {
  def drop(value: Any): Unit = value.asInstanceOf[Unit] // error: a cast to `Unit`
}
