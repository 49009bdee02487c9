// expect: rejected
// A type argument may be the whole intersection.
import stainless.lang._
import stainless.collection._
import stainless.annotation._
object Program {
trait A; trait B
case class X() extends A with B
def h[T <: B](x: T): T = x
def f(a: A): BigInt = 1
def f(a: Any): BigInt = 2
def g(x: A & B): BigInt = f(h(x)) // error: a choice of `f` that depends on a
def test(): Unit = assert(g(X()) == 2)
}
