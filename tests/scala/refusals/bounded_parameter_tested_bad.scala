// expect: rejected
// why: The JVM does not take a type parameter for its bound.
import stainless.lang._
import stainless.collection._

import scala.reflect.ClassTag

object Program {
  sealed trait Animal
  case class Dog() extends Animal
  case class Cat() extends Animal

  def is[T <: Animal: ClassTag](pet: Animal): Boolean = pet match {
    case _: T => true // error: the type parameter `T`
    case _ => false
  }
  def above[A <: Dog, B >: A](value: Any): Boolean = value.isInstanceOf[B] // error: the type parameter `B`
  def stored[T <: Animal: ClassTag](pet: Animal): Array[T] = Array.fill[T](1)(pet.asInstanceOf[T]) // error: the type parameter `T`
  def paired[T <: Animal](pets: (Animal, Animal)): (T, T) = pets.asInstanceOf[(T, T)] // error: the type parameter `T`
  def first[T <: Animal](pets: List[T], other: T): T = pets match {
    case more: Cons[T] => more.head
    case Nil() => other
  }

  sealed trait Holder
  case class Box[T](value: T) extends Holder {
    def or(other: Holder): T = other match {
      case box: Box[T] => box.value // error: the type parameter `T`
    }
  }
}
