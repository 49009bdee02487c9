// expect: invalid
// An overload gets one point for narrower parameters, and one for a class that extends the other's.
object Program {
  class Base { def kind(value: Any): Int = 1 }
  final class Derived extends Base { def kind(value: Int): Int = 2 }
  def testNarrower(): Unit = assert(new Derived().kind(0) == 1) // fails: body assertion

  def pick[T](value: T): Int = 1
  def pick(value: BigInt): Int = 2
  def testNoConversion(): Unit = assert(pick(0) == 2) // fails: body assertion
  def testNotGeneric(): Unit = assert(pick(BigInt(0)) == 1) // fails: body assertion

  def count(items: Int*): Int = 1
  def count(item: Int): Int = 2
  def testNotRepeated(): Unit = assert(count(0) == 1) // fails: body assertion

  def join(pair: (Int, Int)): Int = 1
  def join(a: Long, b: Long): Int = 2
  def testNotTupled(): Unit = assert(join(0, 0) == 1) // fails: body assertion

  def drop(nothing: Unit): Int = 1
  def drop(n: BigInt): Int = 2
  def testNotDiscarded(): Unit = assert(drop(0) == 1) // fails: body assertion
}
