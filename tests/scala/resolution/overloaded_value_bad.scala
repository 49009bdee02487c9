// expect: rejected
// Among methods of its name, an object competes with its `apply`.
object Program {
  object size { def apply(n: Int): Int = 1 }
  def size(n: Long): Int = 2
  def test(): Unit = assert(size(0) == 2) // error: the `apply` of a value
}
