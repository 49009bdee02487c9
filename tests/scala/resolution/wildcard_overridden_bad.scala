// expect: rejected
// A `Box[?]` is a `Box[Any]`, so this overrides both.
import stainless.lang._
import stainless.collection._
import stainless.annotation._
object Program {
case class Box[+T](x: T)
trait A { def f(x: Box[?]): BigInt = 1 } // error: `?` in the signature of an extractor or
trait B { def f(x: Box[Any]): BigInt }
object C extends A with B { override def f(x: Box[Any]): BigInt = 2 }
def test(): Unit = assert((C: A).f(Box(0)) == 1)
}
