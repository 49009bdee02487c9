// expect: valid
// why: a quantifier may range over a class whose parent shows its type argument
import stainless.lang._

object Boxes {
  sealed trait Root[A]
  case class Box[A](content: A) extends Root[A]
  def content[A](box: Box[A]): A = box.content
  def empty(): Boolean = forall((box: Box[Nothing]) => false)
}
