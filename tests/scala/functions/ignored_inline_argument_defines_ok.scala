// expect: valid
// why: the function that an argument defines goes with each copy of the argument.
import stainless.annotation.*

object Twice {
  @ignore inline def both(f: Boolean => Int): Int = f(true) | f(false)
  def picked: Int = both(x => { def bit(y: Int): Int = if (x) y else 2; bit(1) })
  def claim(): Unit = assert(picked == 3)
}
