// expect: invalid
// why: a recursion through such a case must still decrease
import stainless.lang._

object Typed {
  sealed trait Expr[T]
  case class Number(n: BigInt) extends Expr[BigInt]
  case class Sum(left: Expr[BigInt], right: Expr[BigInt]) extends Expr[BigInt]
  case class IsZero(of: Expr[BigInt]) extends Expr[Boolean]
  case class If[A](test: Expr[Boolean], yes: Expr[A], no: Expr[A]) extends Expr[A]
  def value[T](e: Expr[T]): T = {
    decreases(0)
    e match {
      case Number(n) => n
      case Sum(left, right) => value(left) // fails: measure decreases
      case IsZero(of) => true
      case If(test, yes, no) => error[T]("no") // fails: body assertion
    }
  }
}
