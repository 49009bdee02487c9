import stainless.annotation._
import scala.collection.mutable.PriorityQueue

object Definitions {
  @trustme def trusted = 1 // error: unknown annotation `@trustme`
  @primitive("error") def forged: Int = 1 // error: unknown annotation `@primitive`
  @ignore def hidden = println("anything")
  def seeing = hidden // error: `hidden` is marked `@ignore`
  def foreign(buffer: PriorityQueue[Int]) = 0 // error: `PriorityQueue` of `scala.collection.mutable` is not supported yet
  def same(x: Int) = 1
  def same(y: Int) = 2 // error: already defined with the same parameters
  def bodiless: Int // error: needs a body

  type Ping = (Int, Pong) // error: `Ping` is defined in terms of itself
  type Pong = (Int, Ping)
  def cyclic(x: Ping) = x
  opaque type Loop = (Int, Loop) // error: `Loop` is defined in terms of itself
  def circular[A <: B, B <: A](a: A) = a // error: is bounded by itself

  trait Egg extends Hen // error: `Egg` inherits from itself
  trait Hen extends Egg

  abstract class Shape { def area: BigInt; final def kind = 0; val sides: Int = 0 }
  case class Dot() extends Shape // error: `Dot` must implement `Shape.area`
  case class Line() extends Shape {
    def area: Boolean = true // error: the member that it overrides has type `BigInt`
    override def volume = 0 // error: overrides nothing
    override def kind = 1 // error: overrides a final member
    override def sides = 1 // error: overrides a `val`
    override def equals(other: Any): Boolean = true
  }
  case class Square() extends Shape { def area = super.area } // error: `super` cannot call `area`
  class Longer extends Square // error: `Square` cannot be extended
  def shapeless = new Shape // error: cannot be instantiated

  class Sink[+T] { def take(x: T) = 0 } // error: the covariant type `T` stands in contravariant position
  class Safe(secret: Int)
  def peek(safe: Safe) = safe.secret // error: it is private

  case class Curried(a: Int)(b: Int) // error: which `==` would ignore
  def counting = { object Counter { var count = 0 }; Counter.count } // error: a `var` in an object inside

  class Base(val n: Int)
  class Derived(override val n: Int) extends Base(0) // error: overriding a constructor parameter with a different value

  trait Counter { def next: Int = 0 }
  trait Once extends Counter { override def next = super.next + 1 }
  trait Twice extends Counter { override def next = super.next + super[Counter].next } // error: means another member in `Both`
  class Both extends Once with Twice
}
