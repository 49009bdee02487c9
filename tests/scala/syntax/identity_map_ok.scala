// expect: valid
// why: Scala 3.8 and later leave out a `map` that yields the item unchanged, so a claim must hold with it and without.

case class Counted[T](value: T, maps: BigInt) {
  def map[R](f: T => R): Counted[R] = Counted(f(value), maps + 1)
  def flatMap[R](f: T => Counted[R]): Counted[R] = f(value)
}
def last(n: BigInt): Counted[BigInt] = for { a <- Counted(n, 0); b <- Counted(a + 1, 0) } yield b
def testValue(n: BigInt): Unit = assert(last(n).value == n + 1)
def testCalled(): Unit = assert(last(0).maps >= 0)
def testDropped(): Unit = assert((for ((a, b) <- Counted((1, 2), 0)) yield (a, b)).maps <= 1)
def testUnit(): Unit = assert((for (_ <- Counted((), 0)) yield ()).maps <= 1)
def testOtherType(): Unit = assert((for (_ <- Counted(1, 0)) yield ()).maps == 1)
