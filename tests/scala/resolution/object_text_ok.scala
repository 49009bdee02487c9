// expect: valid
// why: An object with no parent may override `toString`.

object Loud {
  val volume: BigInt = 11
  override def toString: String = { "loud" }
}
def testText(): Unit = println((Loud, 1))
def testCall(): Unit = assert(Loud.toString == "loud")
