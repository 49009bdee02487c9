// expect: invalid
import stainless.collection._
import stainless.lang._

sealed trait Animal { def legs: BigInt }
case class Bird(wings: BigInt) extends Animal { def legs: BigInt = 2 }
case class Dog(name: String) extends Animal { def legs: BigInt = 4 }

case class Pen[T <: Animal](first: T, others: List[T]) {
  require(first.legs <= 4)
  def add(animal: T): Pen[T] = Pen(animal, first :: others)
  def newest: T = first
  def swapped(change: T => T): Pen[T] = Pen(change(first), others)
  def allLegs: List[BigInt] = others.map(animal => animal.legs)
}

sealed trait Queue[+T <: Animal] {
  def legs: BigInt = (this match {
    case Empty => BigInt(0)
    case Waiting(animal, rest) => animal.legs + rest.legs
  }).ensuring(_ >= 0)
}
case object Empty extends Queue[Nothing]
case class Waiting[+T <: Animal](animal: T, rest: Queue[T]) extends Queue[T]

trait Keeper[T <: Animal] {
  def favourite: T
  final def legsOfFavourite: BigInt = favourite.legs
}
case class DogKeeper(favourite: Dog) extends Keeper[Dog]
case class PenKeeper[A <: Animal](pen: Pen[A]) extends Keeper[A] {
  def favourite: A = Pen(pen.first, Nil[A]()).newest
}

def dogs(pen: Pen[Dog]): String = pen.add(Dog("Rex")).swapped(dog => dog).newest.name
def others(pen: Pen[Dog]): List[Dog] = pen.others
def widened(queue: Queue[Dog]): Queue[Animal] = queue
def run(): Unit = {
  assert(Waiting(Bird(2), Waiting(Dog("Rex"), Empty)).legs == 6)
  assert(PenKeeper(Pen(Bird(2), Nil[Bird]())).legsOfFavourite == 2)
  assert(DogKeeper(Dog("Rex")).legsOfFavourite == 2) // fails: body assertion
}
