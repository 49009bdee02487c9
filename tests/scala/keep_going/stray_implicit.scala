// expect: rejected
// flags: --keep-going
object Kept {
  def share(n: Int): Int = 10 / n
}
implict def special: Int = 1 // error: syntax error
