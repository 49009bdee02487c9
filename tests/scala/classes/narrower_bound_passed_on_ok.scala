// expect: valid
// A parameter keeps its own bound as the argument for one with a wider bound.
sealed trait Animal { def weight: BigInt }
case class Dog(weight: BigInt) extends Animal
case class Cat(weight: BigInt) extends Animal

case class Box[U <: Animal](pet: U) {
  def get: U = pet
  def weight: BigInt = pet.weight
}

case class Kennel[T <: Dog](box: Box[T]) {
  def pet: T = box.pet
  def dog: Dog = box.get
  def again: Box[T] = Box(pet)
  def kind(): Unit = {
    val animal: Animal = dog
    assert(animal.isInstanceOf[Dog])
  }
}

def weigh(dog: Dog): BigInt = { Kennel(Box(dog)).again.weight }.ensuring(_ == dog.weight)
