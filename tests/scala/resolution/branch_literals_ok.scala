// expect: valid
// An `Int` literal takes the type of the other branches or repeated arguments, if it fits that.
object Program {
  def kind(n: Char): Int = 1
  def kind(n: Int): Int = 2
  def branches(flag: Boolean): Int = { val n = if (flag) 'a' else 0; kind(n) }
  def testBranches(): Unit = assert(branches(false) == 1)

  def first[T](items: T*): T = { require(!items.isEmpty); items.head }
  def testRepeated(): Unit = { val n = first(0, 1L); assert(n - 3000000000L < 0) }

  def testNegativeZero(): Unit = { val zero: Double = -0; assert(1 / zero < 0) }
}
