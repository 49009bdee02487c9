// expect: rejected
// What `super` means depends on the order of the mixins.
import stainless.lang._
import stainless.collection._
import stainless.annotation._
object Program {
trait P { def f: BigInt = 0 }
trait A extends P { override def f: BigInt = 1 }
trait B extends P { final def g: BigInt = super.f }
def t(x: A & B): Unit = assert(x.g == 0) // error: an intersection of open traits that call `super`
@ignore def test(): Unit = t(new A with B {})
}
