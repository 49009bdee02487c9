// expect: valid
// An operator of `Int` has an overload for each type of numbers, and a conversion may reach any of them.
object Program {
  case class Amount(n: Int)
  implicit def asInt(amount: Amount): Int = 1
  def test(): Unit = assert(0 + Amount(0) == 1)
}
