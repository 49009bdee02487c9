import stainless.lang.*
import stainless.collection.*
import stainless.annotation.*

trait Ord[T] {
  def compare(a: T, b: T): BigInt
  extension (a: T) def <(b: T): Boolean = compare(a, b) < 0
  @law def reflexive(a: T): Boolean = compare(a, a) == 0
}

object Ord {
  given Ord[BigInt] with {
    def compare(a: BigInt, b: BigInt): BigInt = a - b
  }
  given pairs[A, B](using first: Ord[A], second: Ord[B]): Ord[(A, B)] with
    def compare(a: (A, B), b: (A, B)) = first.compare(a._1, b._1) + second.compare(a._2, b._2)
  given Ord[Boolean]:
    def compare(a: Boolean, b: Boolean): BigInt = 0
  given [T: Ord] => Ord[Option[T]]:
    def compare(a: Option[T], b: Option[T]): BigInt = 0
}

object Lengths {
  opaque type Metres = BigInt
  object Metres {
    def apply(n: BigInt): Metres = n
  }
  extension (m: Metres) {
    def +(other: Metres): Metres = m * 2
    def toBigInt: BigInt = m
  }
}

case class Wheel(radius: BigInt) { def turn(times: BigInt): BigInt = radius * times }
case class Cart(wheel: Wheel) { export wheel.{turn as roll, radius} }

object Uses {
  import Lengths.*

  def least[T: Ord](a: T, b: T): T = if a < b then a else b
  def deep: (BigInt, (Boolean, BigInt)) = least((BigInt(1), (true, BigInt(2))), (BigInt(1), (true, BigInt(2))))
  def explicit: BigInt = least[BigInt](1, 2)(using summon[Ord[BigInt]])
  def optional(a: Option[BigInt]) = least(a, a)

  def added: BigInt = (Metres(1) + Metres(2)).toBigInt
  def rolled(cart: Cart): BigInt = cart.roll(2) + cart.radius

  extension [T](xs: List[T])
    def second: T = xs.tail.head
    def mapTwice[U](f: T => U): List[U] = xs.map(f) ++ xs.map(f)
  def extended(xs: List[BigInt]): Boolean = xs.mapTwice[Boolean](_ > 0).second && second(xs) > 0

  def untupled(xs: List[(BigInt, BigInt)]): List[BigInt] = xs.map((a, b) => a + b) ++ xs.map(_ * _)
  def greeting(name: String, n: BigInt): String = s"Hello $name, ${n + 1} times" + "!" + n

  case class Money(cents: BigInt) { def +(other: Money): Money = Money(cents + other.cents) }
  implicit def toMoney(cents: BigInt): Money = Money(cents)
  implicit class Twice[T](val x: T) extends AnyVal { def twice: (T, T) = (x, x) }
  def converted(n: BigInt): (Money, Money) = (n + Money(1) + n).twice

  given Conversion[Boolean, Money] = b => Money(if b then 1 else 0)
  def fromBoolean: Money = true

  inline def same[T](inline x: T): T = x
  def local(n: BigInt): BigInt = {
    given Wheel = Wheel(n)
    def radius(using w: Wheel) = w.radius
    same(radius)
  }

  type Rolling[A] = Wheel ?=> A
  def diameter: Rolling[BigInt] = summon[Wheel].radius * 2
  def twoDiameters(using Wheel): BigInt = diameter + diameter
}
