// expect: valid
// why: a covariant parameter may be fixed where no type argument is `Any`

object Fixed {
  sealed trait Expr[+T]
  case class Number() extends Expr[BigInt]
  def none(e: Expr[Boolean]): Unit = assert(false)
}
