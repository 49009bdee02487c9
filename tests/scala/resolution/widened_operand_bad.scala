// expect: rejected
// The left operand of `==` does not widen the numbers with which the right one computes.
import stainless.lang._

object Program {
  def step[T](start: T, next: T => T): Option[T] = Some(next(start))
  def large: Option[Long] = Some(2147483648L)
  def test(): Unit = assert(large == step(1, n => n << 31)) // error: cannot be compared
}
