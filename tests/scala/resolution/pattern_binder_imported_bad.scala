// expect: rejected
// The variable of a pattern keeps the members of the subject.
import stainless.lang._
import stainless.collection._
import stainless.annotation._
object Program {
trait A { def m: BigInt = 1 }; trait B
case class X() extends A with B
object O { def m: BigInt = 2 }
import O.*
def f(a: A): BigInt = a match { case b: B => { import b.*; m }; case _ => 2 } // error: a choice of `*` that depends on a
def test(): Unit = assert(f(X()) == 2)
}
