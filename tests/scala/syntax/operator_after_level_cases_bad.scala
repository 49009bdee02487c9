// expect: invalid
// A line that starts with an operator continues the last case, even if the cases are level with their `match`.
object Program {
  def price(x: Int): Int =
    x match
    case 1 => 10
    case _ => 20
    + 5
  def first(): Unit = assert(price(1) == 15) // fails: body assertion
  def last(): Unit = assert(price(2) == 25)
}
