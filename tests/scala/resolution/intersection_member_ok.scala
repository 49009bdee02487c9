// expect: valid
// A name that only one part has means that member.
object IntersectionMember {
  sealed trait A { def f(x: Any): BigInt = 1 }
  sealed trait B { def g(x: BigInt): BigInt = 2 }
  case class C() extends A with B

  def use(c: A & B): BigInt = { c.f(BigInt(0)) }.ensuring(_ == 1)
}
