// expect: invalid
// confirmed: true
// why: Some function tells the two arguments apart.
import stainless.lang._

object Functions {
  def claim(f: BigInt => BigInt, x: BigInt): Unit = assert(f(x) == f(x + 1)) // fails: body assertion
}
