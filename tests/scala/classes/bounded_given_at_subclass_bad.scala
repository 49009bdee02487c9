// expect: rejected
// The given is verified for `Animal`, and a `Scale[Animal]` is no `Scale[Dog]`.
sealed trait Animal { def weight: BigInt }
case class Dog(weight: BigInt) extends Animal
case class Cat(weight: BigInt) extends Animal

case class Scale[T](weigh: T => BigInt)
trait Show[T] { def show(value: T): BigInt }

given scale[T <: Animal]: Scale[T] = Scale((pet: T) => pet.weight)
given shows[T <: Animal]: Show[T] with { def show(value: T): BigInt = value.weight }
def use[T <: Animal](scale: Scale[T], pet: T): BigInt = scale.weigh(pet)

def weigh(dog: Dog): BigInt = summon[Scale[Dog]].weigh(dog) // error: at a type below its bound
def show(dog: Dog): BigInt = summon[Show[Dog]].show(dog) // error: at a type below its bound
def pass(scale: Scale[Dog], dog: Dog): BigInt = use(scale, dog) // error: at a type below its bound
