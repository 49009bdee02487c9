// expect: rejected
// A plain `A` is no `B`, so scalac takes the extension.
import stainless.lang._
import stainless.collection._
import stainless.annotation._
object Program {
trait A; trait B
case class X() extends A with B
def unused(x: A & B): Unit = ()
case class M() { def f(b: B): BigInt = 1 }
extension (m: M) def f(a: A): BigInt = 2
def test(): Unit = { val a: A = X(); assert(M().f(a) == 1) } // error: a choice of `f` that depends on a
}
