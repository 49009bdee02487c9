// expect: valid
// why: The JVM does not compare functions as the core does.
import stainless.lang._

object Functions {
  def claim(f: BigInt => BigInt): Unit = assert(f == f) // warning: compares functions
}
