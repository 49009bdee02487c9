// expect: valid
// flags: --scala=2
// why: Scala 2 calls every `map` of a `for`.
object Program {
  case class Counted[T](value: T, maps: BigInt) {
    def map[R](f: T => R): Counted[R] = Counted(f(value), maps + 1)
  }
  def test(): Unit = assert((for (a <- Counted(1, 0)) yield a).maps == 1)
}
