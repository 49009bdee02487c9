// expect: valid
// A member that cannot be reached from here hides neither an extension nor another overload.
object Program {
  final class Meter(size: Int) { def compare(other: Meter): Int = other.size }
  extension (meter: Meter) def size: Int = 7
  def testPlainParameter(): Unit = assert(new Meter(1).compare(new Meter(2)) == 7)

  sealed class Base { protected def kind(n: Int): Int = 1; def kind(n: Long): Int = 2 }
  final class Derived extends Base { def own: Int = kind(0); def of(other: Base): Int = other.kind(0) }
  def testOwnInstance(): Unit = assert(new Derived().own == 1)
  def testOtherInstance(): Unit = assert(new Derived().of(new Base()) == 2)
}
