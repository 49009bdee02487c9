// expect: valid
// why: Applying a function twice to one argument gives one result.
import stainless.lang._

object Functions {
  def claim(f: BigInt => BigInt, x: BigInt): Unit = assert(f(x) == f(x))
}
