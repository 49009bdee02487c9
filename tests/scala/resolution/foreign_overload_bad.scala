// expect: rejected
// An overload that only the JVM can read may be the more specific one, unless the other has the very types of the
// arguments.
import stainless.annotation._

object Program {
  @ignore def kind(value: Comparable[String]): Int = 1
  def kind(value: Any): Int = 2
  def test(): Unit = assert(kind("") == 2) // error: only the JVM knows
}
