// expect: rejected
// why: Both variables have the same array.
import stainless.lang._

object SwappedBuffers {
  def run(): Int = {
    var current = Array.fill(4)(0)
    var next = Array.fill(4)(0)
    val spare = current
    current = next
    current(0) = 1
    next(0) // error: `current` and `next` may share an object
  }.ensuring(_ == 0)
}
