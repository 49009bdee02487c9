// expect: valid
// A value of an intersection has the members of both parts, and is an instance of both.
object Intersections {
  sealed trait Named { def name: String }
  sealed trait Aged { def age: BigInt }
  case class Person(name: String, age: BigInt) extends Named with Aged { require(age >= 0) }
  case class Robot(name: String) extends Named
  case class Debt(age: BigInt) extends Aged

  def older(a: Aged): BigInt = a.age + 1
  def next(x: Named & Aged): BigInt = { older(x) + x.age }.ensuring(_ > 0)
  def swapped(x: Aged & Named): BigInt = next(x)
  def first: BigInt = next(Person("A", 1))
}
