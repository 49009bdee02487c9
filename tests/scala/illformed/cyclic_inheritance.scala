// expect: rejected
// why: Two classes extend each other.
import stainless.lang._

object Cycle {
  abstract class A extends B // error: `A` inherits from itself
  abstract class B extends A
}
