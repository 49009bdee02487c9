// expect: valid
// why: a refined type argument of `summon` is harmless if no code observes it.
import stainless.lang._

object Summoned {
  class Domain[T] { def all(p: T => Boolean): Boolean = forall((x: T) => p(x)) }
  given domain[T]: Domain[T] = new Domain[T]
  def summoned(): Unit = assert(!summon[Domain[Boolean]].all(x => x))
  def implied(): Unit = assert(!implicitly[Domain[Boolean]].all(x => x))
  def passed(): Unit = assert(!identity[Domain[Boolean]](domain).all(x => x))

  case class Label[T](n: Int)
  given label[T]: Label[T] = Label(1)
  def unobserved(): Unit = assert(summon[Label[true]].n == 1)
}
