// expect: rejected
// why: a `Number` is an `Expr[Any]`, so that type is not empty

object Fixed {
  sealed trait Expr[+T]
  case class Number() extends Expr[BigInt] // error: variance in a class with a subclass that fixes
  def none(e: Expr[Any]): Unit = assert(false)
}
