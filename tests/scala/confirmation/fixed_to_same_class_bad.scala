// expect: invalid
// confirmed: true
// A `Basket` is a `Cage[Dog]` too.
object FixedToSibling {
  sealed trait Animal
  case class Dog() extends Animal
  case class Cat() extends Animal
  sealed trait Cage[T]
  case class Kennel() extends Cage[Dog]
  case class Basket() extends Cage[Dog]

  def isKennel(cage: Cage[Dog]): Boolean = { cage match { case Kennel() => true; case _ => false } }.ensuring(it => it) // fails: postcondition
}
