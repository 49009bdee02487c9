// expect: valid
// flags: --scala=2
// In Scala 2 the left operand of an operator that ends in a colon is one value.
object Program {
  case class Sink() {
    def +:(a: Int, b: Int): Int = 1
    def +:(pair: (Int, Int)): Int = 2
  }
  def chosen(): Unit = assert(((1, 2) +: Sink()) == 2)
}
