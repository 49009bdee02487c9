// expect: rejected
// A test finds a function on `Shape` inside a `Shape`.
import stainless.lang._
import stainless.collection._
import stainless.annotation._
object Program {
sealed trait Shape
case class Box[T](x: T) extends Shape
case class D(f: Shape => BigInt)
def run(s: Shape): BigInt = s match { case Box(d: D) => d.f(s) + 1; case _ => 0 } // error: finding, in a value of a hidden type,
def test(): BigInt = run(Box(D(s => run(s))))
}
