// expect: invalid
// The parameter after `extension` is the left operand, also for an operator that ends in a colon.
object Program {
  extension (left: BigInt) def /:(right: Int): BigInt = left - right
  def test(): Unit = assert((BigInt(5) /: 3) == -2) // fails: body assertion
}
