// expect: rejected
// scalac finds an implicit through any of its parts.
import stainless.lang._
import stainless.collection._
import stainless.annotation._
object Program {
trait A; trait B { def n: BigInt }
case class X() extends A with B { def n = 1 }
case class Y() extends B { def n = 2 }
implicit val y: B = Y()
def get(using b: B): BigInt = b.n
def f(using x: A & B): BigInt = get // error: an implicit `B`, in a program that has
def test(): Unit = assert(f(using X()) == 2)
}
