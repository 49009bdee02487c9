// expect: valid
import stainless.collection._

object Texts {
  class Plain(val n: Int)
  case class Point(n: Int)

  def show[T](value: T): String = value.toString

  def direct(): Unit = assert(Point(1).toString == Point(1).toString)
  def generic(): Unit = assert(show(List(Point(1))) == show(List(Point(1))))
  def printed(all: List[Plain]): List[Unit] = all.map(plain => println(s"found $plain"))
}
