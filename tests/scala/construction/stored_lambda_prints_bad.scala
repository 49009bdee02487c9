// expect: rejected
// why: A stored lambda prints the value whose text it helps to make.
import stainless.lang._

object Program {
  case class Logged[T](log: Any => Unit) {
    override def toString: String = { log(this); "logged" } // error: may then never end
  }
  def test(): Unit = println(Logged[Int](value => println(value)))
}
