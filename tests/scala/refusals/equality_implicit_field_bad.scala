// expect: rejected
// why: The JVM compares the first parameter list alone, so the two are equal.
object Units {
  case class Length(n: BigInt)(implicit val scale: BigInt)
  def f(): Unit = assert(Length(1)(2) != Length(1)(3)) // error: whose `scale` the JVM leaves out
}
