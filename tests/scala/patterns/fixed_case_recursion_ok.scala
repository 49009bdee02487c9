// expect: valid
// why: a recursion through a case that fixes a type argument ends
import stainless.lang._

object Typed {
  sealed trait Expr[T]
  case class Number(n: BigInt) extends Expr[BigInt]
  case class Sum(left: Expr[BigInt], right: Expr[BigInt]) extends Expr[BigInt]
  case class IsZero(of: Expr[BigInt]) extends Expr[Boolean]
  case class If[A](test: Expr[Boolean], yes: Expr[A], no: Expr[A]) extends Expr[A]
  def value[T](e: Expr[T]): T = {
    e match {
      case Number(n) => n
      case Sum(left, right) => value(left) + value(right)
      case IsZero(of) => value(of) == 0
      case If(test, yes, no) => if (value(test)) value(yes) else value(no)
    }
  }
}
