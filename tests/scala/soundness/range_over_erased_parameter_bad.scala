// expect: rejected
// why: a `Box[Nothing]` is stored as any `Box` is, so no quantifier may range over it
import stainless.lang._

object Boxes {
  sealed trait Root
  case class Box[A](content: A) extends Root
  def content[A](box: Box[A]): A = box.content
  def empty(): Boolean = forall((box: Box[Nothing]) => false) // error: would range over
}
