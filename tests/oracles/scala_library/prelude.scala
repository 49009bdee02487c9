import scala.collection.mutable
import Helpers.*

object Helpers {
  def left(n: Int): Either[Int, Int] = Left(n)
  def right(n: Int): Either[Int, Int] = Right(n)
  def odd(n: Int): Boolean = n % 2 != 0
  def members(has: Int => Boolean): List[Int] = List(-1, 0, 1, 2, 3, 4, 5, Int.MaxValue).filter(has)
  def bindings[V](get: Int => Option[V]): List[Option[V]] = List(-1, 0, 1, 2, 3, 4, Int.MaxValue).map(get)
  def pairs(ints: Int*): List[(Int, Int)] = ints.toList.zipWithIndex
}
