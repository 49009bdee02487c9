// expect: rejected
// why: The `val` has compared its values in a pattern before the write.
import stainless.lang._

object GenericValPattern {
  case class Counter(var n: BigInt)
  case class Two[T](left: T, right: T) {
    val same: Boolean = right match { case `left` => true; case _ => false } // error: computed once from state
  }
  def run(): Unit = {
    val two = Two(Counter(0), Counter(0)) // error: stands for a type that can change
    two.left.n = 1
    assert(!two.same)
  }
}
