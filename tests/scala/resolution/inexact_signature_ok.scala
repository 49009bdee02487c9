// expect: valid
// A union or a singleton type cannot choose an overload, nor be tested for.
object Program {
  case class Cat()
  val tom = Cat()
  def kind(value: Cat): Int = 1
  def kind(value: Boolean): Int = 2
  def size(value: Int): Int = 1
  def size(value: Cat): Int = 2
  def isTom(cat: Cat): Boolean = cat.isInstanceOf[Cat]
  def testKind(): Unit = assert(kind(tom) == 1)
  def testSize(): Unit = assert(size(0) == 1)
}
