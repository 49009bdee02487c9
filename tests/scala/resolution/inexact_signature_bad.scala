// expect: rejected
// A union or a singleton type cannot choose an overload, nor be tested for.
object Program {
  case class Cat()
  val tom = Cat()
  def kind(value: tom.type): Int = 1 // error: `tom.type` in the signature
  def kind(value: Boolean): Int = 2
  def size(value: Int | Boolean): Int = 1 // error: in the signature
  def size(value: Cat): Int = 2
  def isTom(cat: Cat): Boolean = cat.isInstanceOf[tom.type] // error: a test for this type
  def testKind(): Unit = assert(kind(tom) == 1)
  def testSize(): Unit = assert(size(0) == 1)
}
