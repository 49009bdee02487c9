// expect: rejected
// why: scalac infers from the arguments of a JVM type, and chooses extensions by them and by its members
import scala.collection.immutable.{List => ScalaList}
import stainless.annotation._
import stainless.collection._

object ArgumentOfJvmType {
  sealed trait Animal
  case class Dog() extends Animal
  case class Cat() extends Animal
  case class Wrapper[T](@extern all: ScalaList[T]) {
    @extern @pure def head: T = all.head
    @extern @pure def count: Int = all.size
  }

  @extern @pure def cats: ScalaList[Animal] = ScalaList(Cat())
  @extern @pure def headOr[T](all: ScalaList[T], other: T): T = all.headOption.getOrElse(other)
  @extern @pure def holdsOfAll[T](all: ScalaList[T], test: T => Boolean): Boolean = all.forall(test)
  @extern @pure def count[T](all: ScalaList[T]): Int = all.size
  @extern @pure def beside[T](all: ScalaList[Animal], value: T): T = value

  def first: Animal = headOr(cats, Dog()) // error: cannot be inferred from a JVM type
  def joined = Cons(Dog(), List.fromScala(cats)) // error: cannot be inferred from a JVM type
  def unwrapped = Wrapper(cats).head // error: cannot be inferred from a JVM type
  def tested = holdsOfAll(cats, _ => true) // error: cannot be inferred from a JVM type
  def expected: List[Animal] = List.fromScala(cats)
  def covariant: stainless.covcollection.List[Animal] = stainless.covcollection.List.fromScala(cats)
  def wrapped = Wrapper(cats).count
  def unused = count(cats)
  def known = beside(cats, 1)

  extension (value: Any) def size: Int = 2
  def hidden = assert(cats.size == 2) // error: more exactly

  implicit class OfInts(@extern all: ScalaList[Int]) { def tag: Int = 1 }
  implicit class OfAny(value: Any) { def tag: Int = 2 }
  def chosen = assert(cats.tag == 1) // error: more exactly
}
