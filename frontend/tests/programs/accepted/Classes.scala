import stainless.lang._
import stainless.collection._
import stainless.annotation._

object Classes {
  trait Named { def name: String; def greet(prefix: String = "Hello "): String = prefix + name }
  trait Sized { def size: BigInt }
  trait HasSize { def size: BigInt = 1 }
  abstract class Animal(val legs: BigInt) extends Named
  case class Dog(name: String, age: BigInt = 0) extends Animal(4) with Sized with HasSize
  case object Cat extends Animal(4) { val name = "cat"; override def greet(prefix: String) = super.greet(prefix) + "!" }
  final class Box[T](val content: T, secret: BigInt) { def reveal: BigInt = secret }

  def older(dog: Dog): Dog = dog.copy(age = dog.age + 1)
  def greetings = Cat.greet() + Dog("rex").greet(prefix = "Hi ")
  def boxes = new Box(true, 1).content && Box[Boolean](false, 2).content
  def sized(dog: Dog): BigInt = (dog: Sized).size

  def counter(start: BigInt): Sized = {
    def step(n: BigInt) = n + start
    case class Local[T](extra: T) extends Sized { def size = step(start) }
    val made = Local(true)
    made match { case Local(flag) if flag => made; case _ => new Sized { def size = made.size + start } }
  }

  case class Outer[T](value: T) {
    case class Inner(n: BigInt) { def both: (T, BigInt) = (value, n) }
    object Helper { def get: T = Outer.this.value }
    def inner: (T, BigInt) = Inner(1).copy(n = 2).both
    def helped: T = Helper.get
  }

  sealed trait Expr[T]
  case class Number(n: BigInt) extends Expr[BigInt]
  case class Choice[T](flag: Boolean, left: Expr[T], right: Expr[T]) extends Expr[T]
  def depth[T](e: Expr[T]): BigInt = e match {
    case Number(_) => 0
    case c: Choice[_] => 1 + depth(c.left)
  }

  object Even { def unapply(n: BigInt): Boolean = n % 2 == 0 }
  object Halves { def unapply(n: BigInt): Option[(BigInt, BigInt)] = Some((n / 2, n - n / 2)) }
  def extracted(n: BigInt, xs: List[BigInt]): BigInt = (n, xs) match {
    case (Even(), a :: b :: _) => a + b
    case (Halves(a, b), Nil() | Cons(_, Nil())) => a * b
    case _ => -1
  }

  val (low, high) = (BigInt(1), BigInt(9))
  def swapped: BigInt = { var (a, b) = (low, high); a += b; lazy val (c, _) = (low, b); a + c }

  def add(a: BigInt)(b: BigInt): BigInt = a + b
  def over(a: Int): Int = a
  def over(a: BigInt, b: BigInt): BigInt = a
  def functions(xs: List[BigInt]) = (xs.map(add(1)), add _, xs.map(Number), xs.map(Number.apply), xs.foldLeft(low)(over), xs.map(Some(_)))
  def unless(condition: Boolean)(otherwise: => BigInt): BigInt = if (condition) 0 else otherwise
  def lazily = unless(true) { 1 / low }

  def inferred(flag: Boolean, xs: List[BigInt]) = {
    val empty = if (flag) Nil() else xs
    val pair = if (flag) (Nil[BigInt](), 0) else (Cons(low, xs), 1)
    val animal = if (flag) Cat else Dog("rex")
    (List(1, 2) == xs, xs == List(1, 2), Some(low) != None(), empty.size + pair._1.size + animal.legs, Map(low -> flag))
  }

  trait Semigroup[T] { def combine(a: T, b: T): T }
  def single: Semigroup[BigInt] = (a, b) => a + b

  def procedure(n: BigInt) { assert(n == n, "never " + n) }
  def arrays(a: Array[Array[Int]]): Unit = { a(0)(1) += 2; a(0) = Array.fill(2)(0) }
  def qualified: stainless.lang.Option[scala.math.BigInt] = _root_.stainless.lang.None()
  def builder(text: java.lang.String): Predef.String = text

  @extern def outside(x: java.util.List[String]): BigInt = {
    import scala.jdk.CollectionConverters._
    try { x.asScala.map { case s if s != null => s.length }.sum } catch { case _: Throwable => 0 } finally { println(f"$x%s") }
  }.ensuring(_ >= 0)

  @ignore def main(args: Array[String]): Unit = {
    val xs: Seq[_ <: AnyRef] = Seq(args: _*)
    for (i <- 0 until 10; if i > 2) println('a'.toInt + 1.5e3)
    xs match { case Seq(a, rest @ _*) => throw new Error() }
    do { () } while (false)
    class Secondary(x: Int) { def this() = this(1) }
  }
}
