// expect: rejected
// An inferred result type must not show the caller what the wildcard stood for.
object WildcardResult {
  case class Cell[T](content: T)
  def kind(x: Any): BigInt = 1
  def kind(x: BigInt): BigInt = 2

  def content(cell: Cell[?]) = cell.content // error: wildcard
  def use: BigInt = { kind(content(Cell(BigInt(0)))) }.ensuring(_ == 2)
}
