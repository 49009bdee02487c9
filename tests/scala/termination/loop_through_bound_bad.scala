// expect: rejected
// A bound finds a function on `Shape` inside a `Shape`.
import stainless.lang._
import stainless.collection._
import stainless.annotation._
object Program {
case class D(f: Shape => BigInt)
sealed trait Ev[T] { def up(x: T): D }
case class Sub[T <: D]() extends Ev[T] { def up(x: T): D = x } // error: using a value as the bound
sealed trait Shape
case class Box[T](x: T, ev: Ev[T]) extends Shape
def run(s: Shape): BigInt = s match { case Box(x, ev) => ev.up(x).f(s) + 1 }
def test(): BigInt = run(Box[D](D(s => run(s)), Sub[D]()))
}
