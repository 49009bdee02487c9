// expect: rejected
import stainless.io._

object Input {
  def twice(): Unit = {
    val next = () => StdIn.readInt(newState) // error: may give another result each time
    assert(next() == next())
  }

  def filled(): Unit = {
    val read = Array.fill(2)(StdIn.readInt(newState)) // error: may give another result each time
    assert(read(0) == read(1))
  }
}
