// expect: valid
// why: With no expected type, a lambda's parameters get their types from the function that they are given to.
object Steps {
  def step(from: BigInt, size: Int, up: Boolean): BigInt = if (up) from + size else from - size

  def walk(): Unit = {
    val forward = step(_, 2, true)
    val either = (up, from) => step(from, 1, up)
    assert(either(false, forward(5)) == 6)
  }
}
