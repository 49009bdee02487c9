// expect: valid
// why: a pattern for a generic class that fixes a type argument names its own arguments

object Typed {
  sealed trait Expr[T]
  case class Number(n: BigInt) extends Expr[BigInt]
  case class Pair[A, B](first: Expr[A], second: Expr[B]) extends Expr[(A, B)]
  case class First[A, B](pair: Expr[(A, B)]) extends Expr[A]
  def value[T](e: Expr[T]): T = e match {
    case Number(n) => n
    case Pair(first, second) => (value(first), value(second))
    case First(pair) => value(pair)._1
  }
  def test(): Unit = assert(value(First(Pair(Number(1), Number(2)))) == 1)
}
