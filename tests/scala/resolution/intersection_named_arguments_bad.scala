// expect: rejected
// The parts may name the parameters differently.
import stainless.lang._
import stainless.collection._
import stainless.annotation._
object Program {
trait P { def f(a: BigInt, b: BigInt): BigInt }
trait A extends P; trait B extends P { def f(b: BigInt, a: BigInt): BigInt }
case class X() extends A with B { def f(b: BigInt, a: BigInt): BigInt = b }
def g(x: A & B): BigInt = x.f(a = 1, b = 2) // error: a choice of `f` that depends on a
def test(): Unit = assert(g(X()) == 1)
}
