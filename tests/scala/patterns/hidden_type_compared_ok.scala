// expect: valid
// why: values of a hidden type may be compared if all that it stands for can be

object Typed {
  class Plain
  sealed trait Expr[T]
  case class Constant[A](a: A) extends Expr[A]
  case class Equal[A](left: Expr[A], right: Expr[A]) extends Expr[Boolean]
  def value[T](e: Expr[T]): T = e match {
    case Constant(a) => a
    case Equal(left, right) => value(left) == value(right)
  }
  def test(): Unit = assert(value(Equal(Constant(1), Constant(1))))
}
