// expect: rejected
// why: two JVM types of one name may differ, and one may extend any other type
import scala.collection.immutable.Vector
import stainless.annotation._

object ChoiceByJvmType {
  case class Tag(n: Int)
  case class Label[T](n: Int)
  case class Desk() { def file(lookup: Int => String): Int = 2 }
  @extern @pure def names: Vector[String] = Vector("a")
  @extern @pure def today: java.util.Date = new java.util.Date(0)
  def label[T](value: T)(using found: Label[T]): Int = found.n

  object Overloads {
    @extern @pure def size(numbers: Vector[Int]): Int = 1
    def size(any: Any): Int = 2
    @extern @pure def day(date: java.sql.Date): Int = 1
    def day(any: Any): Int = 2
    def call(lookup: Int => String): Int = 1
    def call(any: Any): Int = 2
    def arguments = size(names) // error: scalac may know more exactly
    def packages = day(today) // error: scalac may know more exactly
    def parents = call(names) // error: scalac may know more exactly
  }
  object Conversions {
    @extern @pure implicit def ofNumbers(numbers: Vector[Int]): Tag = Tag(1)
    implicit def ofAny(any: Any): Tag = Tag(2)
    def rivals: Tag = names // error: scalac may know more exactly
  }
  object Needless {
    implicit def constant(any: Any): Int => String = _ => ""
    def lookup: Int => String = names // error: scalac may know more exactly
  }
  object Needed {
    @extern @pure implicit def lengths(texts: Vector[String]): Vector[Int] = texts.map(_.length)
    @extern @pure def sum(numbers: Vector[Int]): Int = numbers.sum
    def total = sum(names) // error: scalac may know more exactly
  }
  object Givens {
    @extern @pure implicit def ofNumbers: Label[Vector[Int]] = Label(1)
    implicit def ofAll[T]: Label[T] = Label(2)
    def rivals = label(names) // error: scalac may know more exactly
  }
  object Extensions {
    extension (desk: Desk) def file(any: Any): Int = 1
    def passedOver = Desk().file(names) // error: scalac may know more exactly
  }
}
