// expect: invalid
// A small Roman numeral is no lower-case letter, so in a pattern it is a constant.
object Program {
  val ⅰ: Int = 1
  def isOne(n: Int): Boolean = n match { case ⅰ => true; case _ => false }
  def test(): Unit = assert(isOne(2)) // fails: body assertion
}
