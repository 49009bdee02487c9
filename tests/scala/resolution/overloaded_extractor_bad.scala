// expect: invalid
// The static type of the subject chooses among the overloads of `unapply`.
import stainless.lang._

object Program {
  sealed trait Pet
  case class Cat() extends Pet
  object Legs {
    def unapply(cat: Cat): Option[Int] = Some(4)
    def unapply(pet: Pet): Option[Int] = Some(0)
  }
  def legs(pet: Pet): Int = pet match { case Legs(n) => n }
  def test(): Unit = assert(legs(Cat()) == 4) // fails: body assertion
}
