// expect: rejected
// An `inline match` goes by the static type.
object Program {
  sealed trait Animal
  case class Dog() extends Animal
  case class Cat() extends Animal
  inline def isInt(value: Any): Boolean = inline value match { case _: Int => true; case _ => false }
  inline def isDog(animal: Animal): Boolean = inline animal match { case _: Dog => true; case _ => false }
  inline def isZero(inline n: Int = 0): Boolean = inline n match { case 0 => true; case _ => false }
  inline def isZeroLater(n: => Int): Boolean = inline n match { case 0 => true; case _ => false }

  def unknown(value: Any): Boolean = isInt(value) // error: `inline match`
  def ascribed(dog: Dog): Boolean = isDog(dog: Animal) // error: `inline match`
  def variable(n: Int): Boolean = isZero(n) // error: `inline match`
  def widened: Boolean = isZero(0: Int) // error: `inline match`
  def converted: Boolean = isZero(BigInt(0).toInt) // error: `inline match`
  def cast: Boolean = isZero(0.asInstanceOf[Int]) // error: `inline match`
  def default: Boolean = isZero() // error: `inline match`
  def byName: Boolean = isZeroLater(0) // error: `inline match`
}
