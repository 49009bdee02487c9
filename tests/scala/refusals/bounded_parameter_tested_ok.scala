// expect: valid
// why: A value of a bounded parameter may be tested for a class, and for its own type.
import stainless.lang._
import stainless.collection._

import scala.reflect.ClassTag

object Program {
  sealed trait Animal
  case class Dog() extends Animal
  case class Cat() extends Animal

  def is[T <: Animal: ClassTag](pet: T): Boolean = pet match {
    case _: T => true
  }
  def above[A <: Dog, B >: A](value: B): Boolean = value.isInstanceOf[B]
  def stored[T <: Animal: ClassTag](pet: T): Array[T] = Array.fill[T](1)(pet.asInstanceOf[T])
  def paired[T <: Animal](pets: (T, T)): (T, T) = pets.asInstanceOf[(T, T)]
  def first[T <: Animal](pets: List[T], other: T): T = pets match {
    case more: Cons[T] => more.head
    case Nil() => other
  }

  sealed trait Holder
  case class Box[T](value: T) extends Holder {
    def or(other: Holder): T = other match {
      case Box(_) => value
    }
  }
}
