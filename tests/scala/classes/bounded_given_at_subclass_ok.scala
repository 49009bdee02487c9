// expect: valid
// A bounded given serves at its bound, and at a subclass if its class only holds values.
sealed trait Animal { def weight: BigInt }
case class Dog(weight: BigInt) extends Animal
case class Cat(weight: BigInt) extends Animal

case class Scale[T](weigh: T => BigInt)
case class Pen[T](pets: stainless.collection.List[T])

given scale[T <: Animal]: Scale[T] = Scale((pet: T) => pet.weight)
given pen[T <: Animal]: Pen[T] = Pen(stainless.collection.Nil[T]())

def weigh(dog: Dog): BigInt = { scale[Animal].weigh(dog) }.ensuring(_ == dog.weight)
def empty: Boolean = { summon[Pen[Dog]].pets.isEmpty }.ensuring(result => result)
