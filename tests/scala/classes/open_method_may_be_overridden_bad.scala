// expect: invalid
// confirmed: false
// why: A subclass outside the program may override the method.
import stainless.lang._

trait Source {
  def start: BigInt = 0
  def check: Unit = assert(start == 0) // fails: body assertion
}
