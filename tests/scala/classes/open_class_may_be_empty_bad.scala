// expect: unproved
// flags: --timeout=2
// why: An open class whose law cannot hold has no instance, so the quantifier is true.
import stainless.annotation._
import stainless.lang._

object Empty {
  trait Impossible {
    @law def absurd: Boolean = 1 == 2
  }
  def claim(): Unit = {

    if (forall((x: Impossible) => false)) assert(false) // fails: body assertion
  }
}
