// expect: valid
// why: A lazy text, a file and a value class run methods that cannot fail.
import stainless.lang._
import stainless.io._

object Program {
  case class Label(n: Int) {
    override lazy val toString: String = { "label" }
  }
  def show(): Unit = println(Some(Label(0)))

  case class Line(n: Int) {
    override def toString: String = { "line" }
  }
  def save(file: FileOutputStream): Boolean = file.isOpen && file.write(Line(0))

  case class Key(n: Int) {
    override def hashCode: Int = { n }
  }
  class Wrapped[T](val key: T) extends AnyVal
  def showWrapped(): Unit = println(new Wrapped(Key(0)))
}
