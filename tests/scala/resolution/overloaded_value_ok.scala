// expect: valid
// Among methods of its name, an object competes with its `apply`.
object Program {
  object size { def apply(text: String): Int = 1 }
  def size(n: Long): Int = 2
  def test(): Unit = assert(size(0) == 2)
}
