// expect: rejected
// Not every value is a `Product`, so that type cannot choose an overload.
object Program {
  def kind(value: Product): Int = 1 // error: `Product` in the signature
  def kind(value: BigInt): Int = 2
  def test(): Int = kind(1)
}
