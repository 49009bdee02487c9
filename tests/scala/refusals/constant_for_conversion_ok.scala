// expect: valid
// why: scalac widens a constant for a conversion, and converts the branches of an operand one by one.
object Constant {
  case class W(n: Int)
  implicit def a(x: Long): W = W(1)
  implicit def b(x: Any): W = W(2)
  def picked: Int = { val w: W = 2; w.n }
  def claim(): Unit = assert(picked == 1)
}

object Branches {
  sealed trait Animal
  case class Cat() extends Animal
  case class Dog() extends Animal
  implicit def a(x: Cat): BigInt = 1
  implicit def b(x: Animal): BigInt = 2
  def c = true
  def picked: Int = if (BigInt(0) + ((if (c) Cat() else Dog()): BigInt) == BigInt(1)) 1 else 2
  def claim(): Unit = assert(picked == 1)
}
