// expect: rejected
// why: A lazy text, a file and a value class run methods whose preconditions nobody owes.
import stainless.lang._
import stainless.io._

object Program {
  case class Label(n: Int) {
    override lazy val toString: String = { require(n > 0); "label" } // error: cannot have a precondition
  }
  def show(): Unit = println(Some(Label(0)))

  case class Line(n: Int) {
    override def toString: String = { require(n > 0); "line" } // error: cannot have a precondition
  }
  def save(file: FileOutputStream): Boolean = file.isOpen && file.write(Line(0))

  case class Key(n: Int) {
    override def hashCode: Int = { require(n > 0); n } // error: cannot have a precondition
  }
  class Wrapped[T](val key: T) extends AnyVal
  def showWrapped(): Unit = println(new Wrapped(Key(0)))
}
