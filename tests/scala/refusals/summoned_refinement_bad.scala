// expect: rejected
// why: a refined type argument of `summon` reaches the quantifier of what is found.
import stainless.lang._

object Summoned {
  class Domain[T] { def all(p: T => Boolean): Boolean = forall((x: T) => p(x)) }
  given domain[T]: Domain[T] = new Domain[T]
  def summoned(): Unit = assert(!summon[Domain[true]].all(x => x)) // error: refine
  def implied(): Unit = assert(!implicitly[Domain[true]].all(x => x)) // error: refine
  def passed(): Unit = assert(!identity[Domain[true]](domain).all(x => x)) // error: refine
}
