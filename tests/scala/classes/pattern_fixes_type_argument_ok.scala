// expect: valid
// flags: --check-measures=no
enum Expr[T]:
  case Number(n: BigInt) extends Expr[BigInt]
  case Same(left: Expr[BigInt], right: Expr[BigInt]) extends Expr[Boolean]
  case If[A](test: Expr[Boolean], yes: Expr[A], no: Expr[A]) extends Expr[A]

import Expr.*

def value[T](expr: Expr[T]): T =
  expr match
    case Number(n) => n
    case same: Same => value(same.left) == value(same.right)
    case If(test, yes, no) => if value(test) then value(yes) else value(no)

def run(): Unit = assert(value(If(Same(Number(1), Number(2)), Number(3), Number(4))) == 4)
