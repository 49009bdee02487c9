// expect: rejected
// `Nothing` lies below both bounds.
import stainless.lang._
import stainless.collection._
import stainless.annotation._
object Program {
sealed trait Eq[A, B]
case class Refl[A]() extends Eq[A, A]
case class Other[A, B]() extends Eq[A, B]
case class Cat(); case class Dog()
def f[T <: Cat, U <: Dog](e: Eq[T, U]): Unit = e match { case Other() => () } // error: giving a class with a subclass that fixes
@ignore def test(): Unit = f[Nothing, Nothing](Refl())
}
