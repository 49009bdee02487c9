// expect: rejected
// why: Two classes extend each other.
import stainless.lang._

object Cycle {
  abstract class A extends B
  abstract class B extends A
}
