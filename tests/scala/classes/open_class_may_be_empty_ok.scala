// expect: valid
// flags: --timeout=2
// why: Given an instance, the contradictory law gives anything.
import stainless.annotation._
import stainless.lang._

object Empty {
  trait Impossible {
    @law def absurd: Boolean = 1 == 2
  }
  def claim(some: Impossible): Unit = {
    some.absurd
    if (forall((x: Impossible) => false)) assert(false)
  }
}
