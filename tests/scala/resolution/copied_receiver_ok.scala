// expect: valid
// The receiver of `copy` is evaluated even if every field is replaced.
object Program {
  case class Box(n: Int)
  def test(): Unit = {
    var calls = 0
    def next(): Box = { calls = 1; Box(0) }
    val copied = next().copy(n = 3)
    assert(calls == 1)
  }
}
