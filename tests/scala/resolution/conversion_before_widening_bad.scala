// expect: invalid
// A conversion in scope comes before the standard one from `Int` to `BigInt`.
object Program {
  implicit def doubled(n: Int): BigInt = BigInt(n) + BigInt(n)
  def same(n: BigInt): BigInt = n
  def argument(): Unit = assert(same(3) == BigInt(3)) // fails: body assertion
  def rightOperand(): Unit = assert(BigInt(1) + 3 == BigInt(4)) // fails: body assertion
  def leftOperand(): Unit = assert(3 + BigInt(1) == BigInt(4)) // fails: body assertion
}
