// expect: invalid
// A wildcard may be any type below its bound.
object WildcardVariance {
  sealed trait Animal { def legs: BigInt }
  case class Dog() extends Animal { def legs: BigInt = 4 }
  case class Bird() extends Animal { def legs: BigInt = 2 }
  case class Box[+T](content: T)
  case class Cage[T](content: T)
  case class Zoo(box: Box[? <: Animal])

  def legs(zoo: Zoo, cage: Cage[? <: Animal]): BigInt = { zoo.box.content.legs + cage.content.legs }.ensuring(_ >= 5) // fails: postcondition
  def use: BigInt = legs(Zoo(Box(Dog())), Cage(Bird()))
}
