// expect: valid
// why: `swap` exchanges two elements.
import stainless.lang._

object Swap {
  def run(): Unit = {
    val a = Array(1, 2)
    swap(a, 0, a, 1)
    assert(a(0) == 2)
  }
}
