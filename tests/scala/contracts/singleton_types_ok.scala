// expect: valid
// why: a value of the type `x.type` is `x`

object Same {
  def difference(x: BigInt, y: x.type): Unit = assert(x - y == 0)
}
