// expect: rejected
// flags: --keep-going
object Braces {
  def unclosed(x: Int): Int = { // aside: has an error
    if (x > 0) { 1 } else { // error: never closed
      2
  }
  def text: String = "open // error: never closed // aside: has an error
  def share(n: Int): Int = 10 / n // fails: division by zero
}

object Indented:
  def broken(x: Int): Int = // aside: has an error
    val y = x
    y match
      case => 1 // error: syntax error
  end broken

  extension (n: Int)
    def half: Int = (n, , 2) // error: syntax error // aside: has an error
    def tenth: Int = 10 / n // fails: division by zero

object Stray { // aside: has an error
  def pick(x: Any): Int = 1
  dfe pick(x: Int): Int = 2 // error: syntax error
}
def picked(): Unit = assert(Stray.pick(0) == 1) // aside: may depend on `Stray`

object Misindented { // aside: has an error
  def pick(x: Any): Int = 1
  def broken: Int = if 1 // error: syntax error
    def pick(x: Int): Int = 2
  def picked(): Unit = assert(pick(0) == 1)
}
