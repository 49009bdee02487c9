// expect: invalid
// why: `summon` has the type of the given that it finds, and `implicitly` the type that it asks for.
object Argument {
  sealed trait Animal
  case class Cat() extends Animal
  case class Dog() extends Animal
  def kind(x: Cat): Int = 1
  def kind(x: Animal): Int = 2
  given c: Cat = Cat()
  def picked: Int = kind(summon[Animal])
  def claim(): Unit = assert(picked != 1) // fails: body assertion
}

object Member {
  trait S { def f(x: Any): Int = 1 }
  given s: S with { def f(x: Int): Int = 2 }
  def picked: Int = summon[S].f(1)
  def claim(): Unit = assert(picked != 2) // fails: body assertion
}

object Implicitly {
  sealed trait Animal
  case class Cat() extends Animal
  case class Dog() extends Animal
  def kind(x: Cat): Int = 1
  def kind(x: Animal): Int = 2
  given c: Cat = Cat()
  def picked: Int = kind(implicitly[Animal])
  def claim(): Unit = assert(picked != 2) // fails: body assertion
}
