// expect: valid
// flags: --scala=2
// In Scala 2 an `if` with no `else` has the value of its branch.
object Program {
  def one(c: Boolean): Any = if (c) 1
  def kept(): Unit = assert(one(true).isInstanceOf[Int])
  def missing(): Unit = assert(!one(false).isInstanceOf[Int])
}
