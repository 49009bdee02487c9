// expect: valid
// A member that only the JVM has still comes before an extension.
object Program {
  case class Row(n: BigInt)
  extension (row: Row) def arity: Int = 5
  extension (text: String) def clipped: String = ""
  def row(): Unit = assert(Row(1).arity == 5)
  def text(): Unit = assert("a".clipped == "")
}
