// expect: invalid
// Only the last argument list is typed with the expected type in mind, so the numbers of an earlier one keep their
// type.
import stainless.collection._

object Program {
  def step[T](start: T)(next: T => T): T = next(start)
  def half: Double = step(1)(n => n / 2)
  def testEarlierList(): Unit = assert(half == 0.5) // fails: body assertion

  def stepAtOnce[T](start: T, next: T => T): T = next(start)
  def exactHalf: Double = stepAtOnce(1, n => n / 2)
  def testSameList(): Unit = assert(exactHalf == 0.0) // fails: body assertion

  def shifted: Long = List(1).foldLeft(1)((n, _) => n << 31)
  def testFold(): Unit = assert(shifted > 0) // fails: body assertion
}
