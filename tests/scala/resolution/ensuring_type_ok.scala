// expect: valid
// why: `x.ensuring(..)` has the type of `x`, whatever its condition takes.
object EnsuringType {
  sealed trait Animal
  case class Dog(age: Int) extends Animal
  case class Cat() extends Animal
  def pick(a: Animal): Int = 1
  def pick(d: Dog): Int = 2
  def declared(n: Int): Animal = Dog(n).ensuring((a: Animal) => a != Cat())
  def claim(): Unit = assert(pick(Dog(1).ensuring((a: Animal) => a != Cat())) == 2)
}
