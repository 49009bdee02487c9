// expect: invalid
// why: a value of the wider type need not be

object Same {
  def difference(x: BigInt, y: BigInt): Unit = assert(x - y == 0) // fails: body assertion
}
