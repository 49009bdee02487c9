// expect: rejected
sealed trait Expr
case object Zero extends Expr
case class Next(previous: Tagged[Expr]) extends Expr

case class Tagged[T <: Expr](tagged: T) {
  def plain: Expr = tagged // error: using a value as the bound
}
