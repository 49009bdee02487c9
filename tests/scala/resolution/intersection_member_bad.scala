// expect: rejected
// The parts of an intersection overload each other.
object IntersectionMember {
  sealed trait A { def f(x: Any): BigInt = 1 }
  sealed trait B { def f(x: BigInt): BigInt = 2 }
  case class C() extends A with B

  def use(c: A & B): BigInt = { c.f(BigInt(0)) }.ensuring(_ == 1) // error: scalac
}
