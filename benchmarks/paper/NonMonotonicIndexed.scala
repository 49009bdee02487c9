// expect: valid
// D occurs to the left of an arrow in its own definition. It is still usable at an index: the
// function in a D at n accepts a D at n - 1, so it can never be handed the value that holds it.
import stainless.annotation._
import stainless.lang._

object NonMonotonicIndexed {
  case class D(f: D => Unit)

  def idle(@erasable n: BigInt): D @indexedAt(n) = {
    require(n >= 1)
    indexedAt(n, D(_ => ()))
  }

  def feed(@erasable n: BigInt, d: D @indexedAt(n)): Unit = {
    require(n >= 2)
    d.f(idle(n - 1))
  }

  def run(): Unit = feed(2, idle(2))
}
