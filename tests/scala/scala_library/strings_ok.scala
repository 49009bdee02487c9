// expect: valid
object Strings {
  def initial(s: String): Char = { require(s.nonEmpty); s(0) }
  def known(): Unit = assert("Ada".length == 3 && "Ada".charAt(1) == 'd' && "-12".toInt == -12 && "a" < "b")
  def digit(c: Char): Int = { require('0' <= c && c <= '9'); c.asDigit }.ensuring(res => 0 <= res && res <= 9)
  def rest(s: String): String = { require(s.nonEmpty); s.tail }.ensuring(res => s.endsWith(res))
  def root(): Unit = assert(math.round(2.5) == 3 && math.floorMod(-1, 3) == 2 && BigInt(2).pow(10).gcd(24) == 8)
}
