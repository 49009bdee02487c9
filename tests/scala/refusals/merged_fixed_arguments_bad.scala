// expect: rejected
// Two type parameters that become one would share what a subclass fixes.
import stainless.lang._
import stainless.collection._
import stainless.annotation._
object Program {
sealed trait Expr[T]
case class Num() extends Expr[BigInt]
case class Top() extends Expr[Any]
def f[A](a: Expr[A], b: Expr[? <: A]): Unit = (a, b) match { case (Top(), Num()) => assert(false); case _ => () } // error: giving a class with a subclass that fixes
@ignore def test(): Unit = f[Any](Top(), Num())
}
