// expect: invalid
// A `+=` of either part comes before an assignment.
import stainless.lang._
import stainless.collection._
import stainless.annotation._
object Program {
trait A; trait B { def update(n: BigInt, m: BigInt): Unit = () ; def +=(n: BigInt): Unit = () }
case class X(k: BigInt) extends A with B
trait A2 { def k: BigInt; def +(n: BigInt): A2 & B }
case class Y(k: BigInt) extends A2 with B { def +(n: BigInt): A2 & B = Y(k + n) }
def test(): Unit = { var x: A2 & B = Y(0); x += 1; assert(x.k == 1) } // fails: body assertion
}
