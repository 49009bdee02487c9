// expect: rejected
// scalac passes over an implicit of the wider type.
import stainless.lang._
import stainless.collection._
import stainless.annotation._
object Program {
sealed trait P { def n: BigInt }
case class A(n: BigInt) extends P; case class B(n: BigInt) extends P
def get(using x: A | B): BigInt = x.n // error: `A | B` in the signature of an
def outer(using x: A): BigInt = { implicit val a: P = B(2); get } // error: may know more exactly
def test(): Unit = assert(outer(using A(1)) == 2)
}
