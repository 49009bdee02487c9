// expect: valid
// why: a nested pattern opens each case that fixes a type argument

object Typed {
  sealed trait Expr[T]
  case class Number(n: BigInt) extends Expr[BigInt]
  case class Pair[A, B](first: Expr[A], second: Expr[B]) extends Expr[(A, B)]
  def same[T](x: Expr[T], y: Expr[T]): Boolean = (x, y) match {
    case (Number(m), Number(n)) => m == n
    case (Pair(Number(m), _), _: Pair[_, _]) if m > 0 => true
    case _ => false
  }
}
