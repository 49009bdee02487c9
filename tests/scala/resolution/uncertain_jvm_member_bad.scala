// expect: rejected
// An extension loses to a member that the value may have on the JVM.
object Program {
  extension (value: Any) def productArity: Int = 7
  def arityOf(value: Product): Int = value.productArity // error: `productArity`

  final class Dial(var level: Int)
  extension (dial: Dial) def level_=(n: Int): Unit = ()
  def set(dial: Dial): Unit = dial.level_=(1) // error: `level_=`
}
