// expect: rejected
// A method may give a class that the bound of its argument would hide.
import stainless.lang._
import stainless.collection._
import stainless.annotation._
object Program {
sealed trait Expr[T]
case class P() extends Expr[(Int, Int)]
case class Other[T]() extends Expr[T]
trait Src[T] { def get: Expr[T] }
def g[T](s: Src[T]): Boolean = s.get match { case P() => false; case _ => true }
def f[T <: (Any, Any)](s: Src[T]): Unit = assert(g(s)) // error: giving a class with a subclass that fixes
@ignore def test(): Unit = f[(Int, Int)](new Src[(Int, Int)] { def get = P() })
}
