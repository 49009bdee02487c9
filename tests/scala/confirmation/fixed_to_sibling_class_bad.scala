// expect: unproved
// confirmed: false
// A `Basket` is represented like a `Cage[Dog]`, but is none, so it is no counterexample.
object FixedToSibling {
  sealed trait Animal
  case class Dog() extends Animal
  case class Cat() extends Animal
  sealed trait Cage[T]
  case class Kennel() extends Cage[Dog]
  case class Basket() extends Cage[Cat]

  def isKennel(cage: Cage[Dog]): Boolean = { cage match { case Kennel() => true; case _ => false } }.ensuring(it => it) // fails: postcondition
}
