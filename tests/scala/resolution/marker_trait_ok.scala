// expect: valid
// Not every value is a `Product`, so that type cannot choose an overload.
object Program {
  def kind(value: Any): Int = 1
  def kind(value: BigInt): Int = 2
  def test(): Int = kind(1)
}
