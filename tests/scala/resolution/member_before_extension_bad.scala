// expect: invalid
// `BigInt` has its own `abs`, so an extension of that name is not used.
object Program {
  extension (n: BigInt) def abs: BigInt = 0
  def test(): Unit = assert(BigInt(-2).abs == 0) // fails: body assertion
}
