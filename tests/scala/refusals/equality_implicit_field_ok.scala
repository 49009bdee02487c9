// expect: valid
// why: Both fields are in the first parameter list.
object Units {
  case class Length(n: BigInt, scale: BigInt)
  def f(): Unit = assert(Length(1, 2) != Length(1, 3))
}
