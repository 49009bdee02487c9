// expect: valid
// A caller sees the result type that is written.
object WildcardResult {
  case class Cell[T](content: T)
  def kind(x: Any): BigInt = 1
  def kind(x: BigInt): BigInt = 2

  def content(cell: Cell[?]): Any = cell.content
  def use: BigInt = { kind(content(Cell(BigInt(0)))) }.ensuring(_ == 1)
}
