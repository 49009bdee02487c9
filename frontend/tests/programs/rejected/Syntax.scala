object Syntax {
  def mixed(x: Int, xs: Any) = x :: xs :+ x // error: nest in opposite directions
  def escape = "\q" // error: unknown escape sequence
  def number = 12ab // error: this is not a number
  def cases = 1 match { 2 } // error: cases must follow `match`
}
