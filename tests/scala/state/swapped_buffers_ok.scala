// expect: valid
// why: Two new arrays stay distinct when their variables are swapped.
import stainless.lang._

object SwappedBuffers {
  def run(): Int = {
    var current = Array.fill(4)(0)
    var next = Array.fill(4)(0)
    val spare = current
    current = next
    next = spare
    current(0) = 1
    next(0)
  }.ensuring(_ == 0)
}
