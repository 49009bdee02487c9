// expect: invalid
// why: The claim holds only where the last `map` is called, and the other only where it is not.

case class Counted[T](value: T, maps: BigInt) {
  def map[R](f: T => R): Counted[R] = Counted(f(value), maps + 1)
  def flatMap[R](f: T => Counted[R]): Counted[R] = f(value)
}
def last(n: BigInt): Counted[BigInt] = for { a <- Counted(n, 0); b <- Counted(a + 1, 0) } yield b
def testValue(n: BigInt): Unit = assert(last(n).value == n + 1)
def testCalled(): Unit = assert(last(0).maps == 1) // fails: body assertion
def testDropped(): Unit = assert((for ((a, b) <- Counted((1, 2), 0)) yield (a, b)).maps == 0) // fails: body assertion
def testUnit(): Unit = assert((for (_ <- Counted((), 0)) yield ()).maps == 1) // fails: body assertion
def testOtherType(): Unit = assert((for (_ <- Counted(1, 0)) yield ()).maps == 1)
