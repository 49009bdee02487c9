// expect: rejected
// why: scalac keeps the union of branches inside a type, or below a transparent trait.
object InTuple {
  sealed trait Animal
  case class Dog(age: Int) extends Animal
  case class Cat() extends Animal
  case class Show[T](n: Int)
  given exact: Show[(Animal, Int)] = Show(1)
  given other[A]: Show[A] = Show(2)
  def show[T](value: T)(using s: Show[T]): Int = s.n
  def picked(b: Boolean): Int = show(if (b) (Dog(1), 1) else (Cat(), 2)) // error: scalac may know more exactly
  def claim(): Unit = assert(picked(true) == 1)
}

object InArgument {
  sealed trait Animal
  case class Dog(age: Int) extends Animal
  case class Cat() extends Animal
  case class Box[+T](value: T)
  case class Show[T](n: Int)
  given exact: Show[Box[Animal]] = Show(1)
  given other[A]: Show[A] = Show(2)
  def show[T](value: T)(using s: Show[T]): Int = s.n
  def picked(b: Boolean): Int = show(if (b) Box(Dog(1)) else Box(Cat())) // error: scalac may know more exactly
  def claim(): Unit = assert(picked(true) == 1)
}

object Transparent {
  transparent sealed trait Animal
  case class Dog(age: Int) extends Animal
  case class Cat() extends Animal
  case class Show[T](n: Int)
  given exact: Show[Animal] = Show(1)
  given other[A]: Show[A] = Show(2)
  def show[T](value: T)(using s: Show[T]): Int = s.n
  def picked(b: Boolean): Int = show(if (b) Dog(1) else Cat()) // error: scalac may know more exactly
  def claim(): Unit = assert(picked(true) == 1)
}

object AmongArguments {
  sealed trait Animal
  case class Dog(age: Int) extends Animal
  case class Cat() extends Animal
  case class Box[+T](value: T)
  case class Show[T](n: Int)
  given exact: Show[Box[Animal]] = Show(1)
  given other[A]: Show[A] = Show(2)
  def show[T](first: T, second: T)(using s: Show[T]): Int = s.n
  def picked: Int = show(Box(Dog(1)), Box(Cat())) // error: scalac may know more exactly
  def claim(): Unit = assert(picked == 1)
}
