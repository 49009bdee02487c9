// expect: rejected
// why: instances of a plain class are compared by identity, under a hidden type too

object Typed {
  class Plain
  sealed trait Expr[T]
  case class Constant[A](a: A) extends Expr[A]
  case class Equal[A](left: Expr[A], right: Expr[A]) extends Expr[Boolean]
  def value[T](e: Expr[T]): T = e match {
    case Constant(a) => a
    case Equal(left, right) => value(left) == value(right)
  }
  def test(): Unit = assert(value(Equal(Constant(new Plain), Constant(new Plain)))) // error: identity
}
