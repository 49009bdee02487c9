// expect: rejected
// A member that only the JVM has still comes before an extension.
object Program {
  case class Row(n: BigInt)
  extension (row: Row) def productArity: Int = 5
  extension (text: String) def trim: String = ""
  def row(): Unit = assert(Row(1).productArity == 5) // error: `productArity` is not supported
  def text(): Unit = assert("a".trim == "") // error: `trim` is not supported
}
