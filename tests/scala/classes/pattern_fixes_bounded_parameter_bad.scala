// expect: rejected
// The values of `T` carry their bound, and no case builds a `Tag` of those.
sealed trait Animal { def weight: BigInt }
case class Dog(weight: BigInt) extends Animal
case class Cat(weight: BigInt) extends Animal

sealed trait Tag[T]
case class IsDog() extends Tag[Dog]
case class Other[T](value: T) extends Tag[T]

case class Tagged[T <: Animal](tag: Tag[T], pet: T) {
  def score: BigInt = tag match {
    case Other(_) => pet.weight
    case IsDog() => pet.weight // error: a pattern that fixes a type parameter
  }
}
