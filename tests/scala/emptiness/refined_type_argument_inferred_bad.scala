// expect: rejected
// why: An inferred type argument may be an empty refinement too.
import stainless.collection._
import stainless.lang._

object Inferred {
  type Empty = {x: BigInt with false}
  def none[T](xs: List[T]): Boolean = forall((x: T) => false)
  case class Asks[T]() { def isEmpty: Boolean = forall((x: T) => false) }
  case class Flag[T](holds: Boolean)
  def flag[T]: Flag[T] = Flag[T](forall((x: T) => false))
  case class Keeps(xs: List[Empty])
  def rest(xs: List[Empty]) = xs.reverse

  def argument(xs: List[Empty]): Boolean = none(xs) // error: may be inferred
  def local(xs: List[Empty]): Boolean = { val ys = xs.reverse; none(ys) } // error: may be inferred
  def result(xs: List[Empty]): Boolean = none(rest(xs)) // error: may be inferred
  def receiver(asks: Asks[Empty]): Boolean = asks.isEmpty // error: may be inferred
  def expected: Flag[Empty] = flag // error: may be inferred
  def field(keeps: Keeps): Boolean = keeps match { case Keeps(xs) => none(xs) } // error: may be inferred
  def lambda(all: List[List[Empty]]): Boolean = all.forall(xs => none(xs)) // error: may be inferred
  def written: Boolean = none(Nil[Empty]()) // error: may be inferred
}
