// expect: valid
// why: A `def` compares the values as they are.
import stainless.lang._

object GenericValPattern {
  case class Counter(var n: BigInt)
  case class Two[T](left: T, right: T) {
    def same: Boolean = right match { case `left` => true; case _ => false }
  }
  def run(): Unit = {
    val two = Two(Counter(0), Counter(0))
    two.left.n = 1
    assert(!two.same)
  }
}
