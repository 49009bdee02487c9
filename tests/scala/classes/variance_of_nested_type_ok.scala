// expect: valid
// why: A recursion at the same type argument needs finitely many conversions.
import stainless.lang._

object Program {
  sealed trait Nest[+T]
  case class Flat[+T](value: T) extends Nest[T]
  case class Deep[+T](left: Nest[T], right: Nest[T]) extends Nest[T]
  def widen(nest: Nest[Int]): Nest[Any] = nest
}
