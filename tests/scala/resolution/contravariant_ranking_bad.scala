// expect: invalid
// why: Scala 3 ranks implicits as if their contravariant parameters were covariant.
object Functions {
  sealed trait Animal
  case class Cat() extends Animal
  case class Dog() extends Animal
  given a: (Cat => Int) = _ => 1
  given b: (Animal => Int) = _ => 2
  def picked: Int = summon[Cat => Int](Cat())
  def claim(): Unit = assert(picked != 1) // fails: body assertion
}

object Subclasses {
  sealed trait Animal
  case class Cat() extends Animal
  case class Dog() extends Animal
  trait Base { def n: Int }
  case class Show[-T](n: Int) extends Base
  given a: Show[Cat] = Show(1)
  given b: Show[Animal] = Show(2)
  def picked: Int = summon[Base].n
  def claim(): Unit = assert(picked != 1) // fails: body assertion
}

object Conversions {
  sealed trait Animal
  case class Cat() extends Animal
  case class Dog() extends Animal
  case class W(n: Int)
  given a: Conversion[Cat, W] = new Conversion[Cat, W] { def apply(c: Cat): W = W(1) }
  given b: Conversion[Animal, W] = new Conversion[Animal, W] { def apply(c: Animal): W = W(2) }
  def picked: Int = { val w: W = Cat(); w.n }
  def claim(): Unit = assert(picked != 1) // fails: body assertion
}

object Extensions {
  sealed trait Animal
  case class Cat() extends Animal
  case class Dog() extends Animal
  trait Show[-T] { def k: Int; extension (t: T) def show: Int = k }
  given a: Show[Cat] with { def k = 1 }
  given b: Show[Animal] with { def k = 2 }
  def picked: Int = Cat().show
  def claim(): Unit = assert(picked != 1) // fails: body assertion
}
