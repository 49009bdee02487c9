// expect: valid
// The digits of a literal in a tuple are read before it is widened to the expected type.
object Program {
  def pair: (Long, Double) = (0xFFFFFFFF, -0)
  def testHexadecimal(): Unit = assert(pair._1 == -1L)
  def testZero(): Unit = assert(1 / pair._2 > 0)
}
