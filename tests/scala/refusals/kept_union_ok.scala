// expect: valid
// why: a union that scalac keeps is harmless with one candidate, and one at the top is widened.
object InTuple {
  sealed trait Animal
  case class Dog(age: Int) extends Animal
  case class Cat() extends Animal
  case class Show[T](n: Int)
  given other[A]: Show[A] = Show(2)
  def show[T](value: T)(using s: Show[T]): Int = s.n
  def picked(b: Boolean): Int = show(if (b) (Dog(1), 1) else (Cat(), 2))
  def claim(): Unit = assert(picked(true) == 2)
}

object InArgument {
  sealed trait Animal
  case class Dog(age: Int) extends Animal
  case class Cat() extends Animal
  case class Box[+T](value: T)
  case class Show[T](n: Int)
  given other[A]: Show[A] = Show(2)
  def show[T](value: T)(using s: Show[T]): Int = s.n
  def picked(b: Boolean): Int = show(if (b) Box(Dog(1)) else Box(Cat()))
  def claim(): Unit = assert(picked(true) == 2)
}

object Transparent {
  transparent sealed trait Animal
  case class Dog(age: Int) extends Animal
  case class Cat() extends Animal
  case class Show[T](n: Int)
  given other[A]: Show[A] = Show(2)
  def show[T](value: T)(using s: Show[T]): Int = s.n
  def picked(b: Boolean): Int = show(if (b) Dog(1) else Cat())
  def claim(): Unit = assert(picked(true) == 2)
}

object AtTop {
  sealed trait Animal
  case class Dog(age: Int) extends Animal
  case class Cat() extends Animal
  case class Show[T](n: Int)
  given exact: Show[Animal] = Show(1)
  given other[A]: Show[A] = Show(2)
  def show[T](value: T)(using s: Show[T]): Int = s.n
  def pair(b: Boolean) = if (b) (Dog(1), 1) else (Cat(), 2)
  def claim(b: Boolean): Unit = assert(show(if (b) Dog(1) else Cat()) == 1)
}
