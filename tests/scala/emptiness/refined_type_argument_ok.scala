// expect: valid
// why: Code that cannot tell a refinement from its base may be given either.
import stainless.collection._
import stainless.lang._

object Written {
  type Empty = {x: BigInt with false}
  type Pos = {x: BigInt with x > 0}
  def none[T]: Boolean = forall((x: T) => false)
  def noneLike[T](xs: List[T]): Boolean = none[T]
  def second[A, B](b: B): Boolean = forall((x: B) => x == x)
  def same[T](x: T): T = x.ensuring(res => forall((y: T) => y != x || y == res))
  class Holds[T](val value: T)
  class Child extends Holds[Pos](1)

  def direct(): Unit = assert(forall((x: Empty) => false))
  def otherParameter: Boolean = second[Empty, Int](1)
  def inPostcondition(p: Pos): Unit = assert(same[Pos](p) == same(p))
  def built(p: Pos): BigInt = new Holds[Pos](p).value
  def base(xs: List[Pos]): Boolean = noneLike[BigInt](List[BigInt](xs.size))
  def unrelated(p: Pos, xs: List[BigInt]): Boolean = p > 1 && noneLike(xs)
  def plain(p: Pos): BigInt = p
  def throughWrittenResult(p: Pos): Boolean = noneLike(List(plain(p)))
}
