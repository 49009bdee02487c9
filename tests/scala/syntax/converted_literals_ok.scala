// expect: valid
// A literal keeps its value under a conversion, in a pattern and in an interpolated string.
object Program {
  def kind(n: Double): Double = n
  def kind(flag: Boolean): Double = 0
  def testArgument(): Unit = assert(kind(0.5f) == 0.5)

  def isLetter(n: Long): Boolean = n match { case 'a' => true; case _ => false }
  def testPattern(): Unit = assert(isLetter(97))

  def testEscape(): Unit = { val word = "a"; assert(s"$word\t$$" == "a\t$") }
}
