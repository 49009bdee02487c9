// expect: invalid
// An extension supplies an operator that the type lacks on the JVM.
object Program {
  extension (n: BigInt) def unary_+ : BigInt = 7
  def testUnaryPlus(): Unit = assert(+BigInt(1) == 1) // fails: body assertion

  extension (n: BigInt) def +(text: String): String = "own"
  def testText(): Unit = assert(BigInt(1) + "a" == "1a") // fails: body assertion
}
