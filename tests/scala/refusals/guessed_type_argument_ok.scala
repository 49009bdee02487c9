// expect: valid
// why: scalac settles these type arguments at another bound, or at another time.
object LowerBound {
  sealed trait Animal
  case class Cat() extends Animal
  case class Dog() extends Animal
  case class TC[T](n: Int)
  case class Box[+A](a: A) { def f[B >: A](using t: TC[B]): Int = t.n }
  given a: TC[Cat] = TC(1)
  def picked: Int = { given c: TC[Animal] = TC(3); Box(Cat()).f[Animal] }
  def claim(): Unit = assert(picked == 3)
}

object UpperBound {
  sealed trait Animal
  case class Cat() extends Animal
  case class Dog() extends Animal
  case class TC[T](n: Int)
  given a: TC[Cat] = TC(1)
  def f[T](x: T => Int)(using t: TC[T]): Int = t.n
  def picked: Int = {
    given c: TC[Animal] = TC(3)
    val g = (a: Animal) => 1
    { given d: TC[Cat] = TC(4); f[Animal](g) }
  }
  def claim(): Unit = assert(picked == 3)
}

object Contravariant {
  sealed trait Animal
  case class Cat() extends Animal
  case class Dog() extends Animal
  case class Sink[-T]()
  def mk[T](x: T): Sink[T] = Sink()
  def f(s: Sink[Animal]): Int = 1
  def f(s: Any): Int = 2
  def picked: Int = { val s = mk[Animal](Cat()); f(s) }
  def claim(): Unit = assert(picked == 1)
}

object Covariant {
  sealed trait Animal
  case class Cat() extends Animal
  case class Dog() extends Animal
  case class Src[+T]()
  def mk[T <: Animal]: Src[T] = Src()
  def f(s: Src[Cat]): Int = 1
  def f(s: Any): Int = 2
  def picked: Int = { val s = mk[Cat]; f(s) }
  def claim(): Unit = assert(picked == 1)
}

object LaterArgument {
  sealed trait Animal
  case class Cat() extends Animal
  case class Dog() extends Animal
  def app[T](f: T => Int, x: T): Int = f(x)
  def picked: Int = app[Any](c => f2(c), Cat())
  def f2(c: Cat): Int = 1
  def f2(c: Any): Int = 2
  def claim(): Unit = assert(picked == 2)
}

object WrittenParameter {
  sealed trait Animal
  case class Cat() extends Animal
  case class Dog() extends Animal
  def kind(x: Cat): Int = 1
  def kind(x: Animal): Int = 2
  def app[T](f: T => Int)(x: T): T = x
  def picked: Int = kind(app[Cat]((a: Animal) => 1)(Cat()))
  def claim(): Unit = assert(picked == 1)
}
