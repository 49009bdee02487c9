// expect: valid
// why: a type argument that is written, expected or unused needs nothing of a JVM type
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

  def first: Animal = headOr[Animal](cats, Dog())
  def joined = Cons(Dog(), List.fromScala[Animal](cats))
  def unwrapped = Wrapper[Animal](cats).head
  def tested = holdsOfAll[Animal](cats, _ => true)
  def expected: List[Animal] = List.fromScala(cats)
  def covariant: stainless.covcollection.List[Animal] = stainless.covcollection.List.fromScala(cats)
  def wrapped = Wrapper(cats).count
  def unused = count(cats)
  def known = beside(cats, 1)

  extension (value: Any) def size: Int = 2
  def hidden = assert(size(cats) == 2)

  implicit class OfInts(@extern all: ScalaList[Int]) { def tag: Int = 1 }
  implicit class OfAny(value: Any) { def tag: Int = 2 }
  def chosen = assert(OfAny(cats).tag == 2)
}
