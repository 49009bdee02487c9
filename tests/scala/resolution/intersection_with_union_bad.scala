// expect: rejected
// A union is not dropped from an intersection.
import stainless.lang._
import stainless.collection._
import stainless.annotation._
object Program {
sealed trait P; case class A() extends P; case class B() extends P; case class C() extends P
def g(p: P): Boolean = p.isInstanceOf[P & (A | B)] // error: an intersection with a refined part, or of
def test(): Unit = assert(g(C()))
}
