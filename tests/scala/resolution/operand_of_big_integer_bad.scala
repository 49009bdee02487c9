// expect: invalid
// why: each result of an operand of a `BigInt` is converted where it stands.
object Branches {
  sealed trait Animal
  case class Cat() extends Animal
  case class Dog() extends Animal
  implicit def a(x: Cat): BigInt = 1
  implicit def b(x: Animal): BigInt = 2
  def c = true
  def picked: Int = if (BigInt(0) + (if (c) Cat() else Dog()) == BigInt(1)) 1 else 2
  def claim(): Unit = assert(picked != 1) // fails: body assertion
}

object Block {
  case class W(n: Int)
  implicit def outer(x: W): BigInt = BigInt(1)
  def picked: Int = if (BigInt(0) + { implicit def inner(x: W): BigInt = BigInt(7L); W(1) } == BigInt(7)) 1 else 2
  def claim(): Unit = assert(picked != 1) // fails: body assertion
}
