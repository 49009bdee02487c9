// expect: invalid
// Values in a row in a `for` are computed in one `map`, and a pattern with no `case` does not filter.
object Program {
  case class Counted[T](value: T, maps: BigInt) {
    def map[R](f: T => R): Counted[R] = Counted(f(value), maps + 1)
  }
  def sum: Counted[BigInt] = for { a <- Counted(BigInt(1), 0); b = a + 1; c = b + 1 } yield a + b + c // warning: Scala 3.8
  def testValue(): Unit = assert(sum.value == 3) // fails: body assertion
  def testMaps(): Unit = assert(sum.maps == 3) // fails: body assertion
  def testNoFilter(): Unit = assert((for ((a, b) <- Counted((1, 2), 0)) yield b).value == 1) // fails: body assertion
}
