// expect: valid
// why: a JVM value is passed where nothing competes for it
import stainless.annotation._

object ChoiceByJvmType {
  case class Tag(n: Int)
  case class Label[T](n: Int)
  case class Desk() { def file(lookup: Int => String): Int = 2 }
  @extern @pure def names: Vector[String] = Vector("a")
  @extern @pure def today: java.util.Date = new java.util.Date(0)
  def label[T](value: T)(using found: Label[T]): Int = found.n

  @extern @pure def size(texts: Vector[String]): Int = texts.size
  def size(first: Any, second: Any): Int = 2
  implicit def ofAll[T]: Label[T] = Label(2)
  def passed = assert(size(names) == size(names) && size(names, today) == 2)
  def labelled = assert(label(names) == 2)
}
