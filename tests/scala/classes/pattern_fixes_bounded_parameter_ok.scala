// expect: valid
// A pattern may fix a bounded parameter while no value is used as its bound.
sealed trait Animal { def weight: BigInt }
case class Dog(weight: BigInt) extends Animal
case class Cat(weight: BigInt) extends Animal

sealed trait Tag[T]
case class IsDog() extends Tag[Dog]
case class Other[T](value: T) extends Tag[T]

case class Tagged[T <: Animal](tag: Tag[T], pet: T) {
  def score: BigInt = tag match {
    case Other(_) => BigInt(1)
    case IsDog() => BigInt(2)
  }
}
