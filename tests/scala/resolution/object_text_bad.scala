// expect: rejected
// why: Printing calls the `toString` of an object that has no parent too.

object Loud {
  val volume: BigInt = 0
  override def toString: String = { require(volume > 0); "loud" } // error: precondition
}
def testText(): Unit = println((Loud, 1))
def testCall(): Unit = assert(Loud.toString == "loud")
