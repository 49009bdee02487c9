// expect: invalid
// why: the hidden part is what was stored

object Typed {
  sealed trait Expr[T]
  case class Number(n: BigInt) extends Expr[BigInt]
  case class Test[A](of: Expr[A], holds: A => Boolean) extends Expr[Boolean] {
    def same: Test[A] = Test(of, holds)
  }
  def value[T](e: Expr[T]): T = e match {
    case Number(n) => n
    case Test(of, holds) => holds(value(of))
  }
  def isLarge(n: BigInt): Unit = {
    require(n > 1)
    assert(value(Test[BigInt](Number(n), _ > 2).same)) // fails: body assertion
  }
}
