// expect: valid
// An extension loses to a member that the value may have on the JVM.
object Program {
  extension (value: Any) def arity: Int = 7
  def arityOf(value: Product): Int = value.arity

  final class Dial(var level: Int)
  extension (dial: Dial) def turn(n: Int): Unit = ()
  def set(dial: Dial): Unit = dial.turn(1)
}
