// expect: valid
// flags: --scala=2
// why: in Scala 2 a class derives from the companion of its parent, and each list settles the type arguments that it bounds.
object Owners {
  case class TC(n: Int)
  case class E()
  implicit val e: E = E()
  class Base
  object Base { implicit val a: TC = TC(1) }
  class Sub extends Base {
    import Base._
    implicit def b(implicit e: E): TC = TC(2)
    def found: Int = implicitly[TC].n
  }
  def picked: Int = (new Sub).found
  def claim(): Unit = assert(picked == 2)
}

object Lists {
  sealed trait Animal
  case class Cat() extends Animal
  case class Dog() extends Animal
  def f(p: Cat): Int = 1
  def f(p: Animal): Int = 2
  implicit def asCat(d: Dog): Cat = Cat()
  def second[T](a: T)(b: T): T = b
  def picked: Int = f(second(Cat())(Dog()))
  def claim(): Unit = assert(picked == 1)
}
