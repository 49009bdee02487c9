// expect: valid
// why: An `inline match` keeps the case that a constant or a static type chooses.
object Reduced {
  sealed trait Animal
  case class Dog(age: Int) extends Animal
  case class Cat() extends Animal
  case object Fish extends Animal

  inline def power(x: BigInt, inline n: Int): BigInt = inline n match {
    case 0 => BigInt(1)
    case m if m % 2 == 0 => power(x * x, m / 2)
    case m => x * power(x, m - 1)
  }
  inline def number(name: String): Int = inline name match { case "one" => 1; case "two" => 2; case _ => 0 }
  inline def pred(n: Int): Int = inline n match { case 0 => 0; case _ => 1 + pred(n - 1) }
  inline def kind(value: Any): Int = inline value match { case _: Boolean => 0; case n: Int => n; case _ => -1 }
  inline def age(animal: Animal): Int = inline animal match { case Fish => 0; case _: Cat => 9; case Dog(n) => n }
  inline def passedOn(inline animal: Animal): Int = age(animal)

  def constants(x: BigInt): Unit = assert(power(x, 3) == x * x * x && number("two") == 2 && pred(3) == 3)
  def primitives(n: Int, p: Boolean): Unit = assert(kind(n) == n && kind(p) == 0 && kind(1L) == -1)
  def classes(dog: Dog): Unit = assert(age(dog) == dog.age && age(Cat()) == 9 && passedOn(Fish) == 0)
}
