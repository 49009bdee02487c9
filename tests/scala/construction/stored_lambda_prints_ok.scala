// expect: valid
// why: A text may come from a stored lambda that does not print the value.
import stainless.lang._

object Program {
  case class Logged[T](log: Any => Unit) {
    override def toString: String = { log(this); "logged" }
  }
  def test(): Unit = println(Logged[Int](value => ()))
}
