// expect: rejected
// An import takes the members of each part.
import stainless.lang._
import stainless.collection._
import stainless.annotation._
object Program {
trait A; trait B { def n: BigInt }
case class X() extends A with B { def n = 1 }
def n: BigInt = 2
object O { def m: BigInt = 2 }
trait C { def m: BigInt = 1 }
case class Z() extends A with C
import O._
def f(x: A & C): BigInt = { import x._; m } // error: a choice of `*` that depends on a
def test(): Unit = assert(f(Z()) == 2)
}
