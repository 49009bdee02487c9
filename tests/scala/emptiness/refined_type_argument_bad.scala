// expect: rejected
// why: At its base, an empty refinement would have values.
import stainless.annotation._
import stainless.lang._

object Written {
  type Empty = {x: BigInt with false}
  def none[T]: Boolean = forall((x: T) => false)
  def indirect[U]: Boolean = none[(U, Int)]
  def pick[T](witness: T): T = choose((x: T) => x == witness)
  @extern def any[T]: T = ???
  class Asks[T] { def isEmpty: Boolean = none[T] }
  abstract class Member { type M; def isEmpty: Boolean = none[M] }

  def direct(): Unit = assert(!none[Empty]) // error: not supported for `T`
  def passedOn(): Unit = assert(!indirect[Empty]) // error: not supported for `U`
  def literal: Int = pick[1](1) // error: not supported for `T`
  def trusted: BigInt = any[Empty] // error: not supported for `T`
  def built: Boolean = new Asks[Empty].isEmpty // error: not supported for `T`
  class Child extends Asks[Empty] // error: not supported for `T`
  class Defines extends Member { type M = Empty } // error: not supported for `M`
  def bounded[B <: Empty]: Boolean = forall((x: B) => false) // error: not supported for `B`
}
