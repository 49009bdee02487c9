// expect: rejected
// why: Each conversion of this type would need that of a larger one.
import stainless.lang._

object Program {
  sealed trait Nest[+T]
  case class Flat[+T](value: T) extends Nest[T]
  case class Deep[+T](pairs: Nest[(T, T)]) extends Nest[T]
  def widen(nest: Nest[Int]): Nest[Any] = nest // error: at larger type arguments
}
