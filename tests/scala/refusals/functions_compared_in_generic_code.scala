// expect: valid
// why: Generic code compares functions as `==` does, and earns the same warning.
object Program {
  def constant(n: Int): Int => Int = _ => n
  def same[T](left: T, right: T): Boolean = left == right
  def test(): Unit = assert(same(constant(1), constant(1))) // warning: compares functions
}
