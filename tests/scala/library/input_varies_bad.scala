// expect: invalid
// confirmed: false
import stainless.io._
import stainless.lang._
import stainless.util._

object Input {
  def next(): Int = StdIn.readInt(newState)

  def direct(): Unit = {
    val (first, second) = (StdIn.readInt(newState), StdIn.readInt(newState))
    assert(first == second) // fails: body assertion
  }

  def throughAHelper(): Unit = assert(next() == next()) // fails: body assertion

  def afterAReset(state: State): Unit = {
    val seed = state.seed
    val first = StdIn.readBoolean(state)
    state.seed = seed
    val second = StdIn.readBoolean(state)
    assert(first == second) // fails: body assertion
  }

  def parity(n: Int): Boolean = {
    require(0 <= n && n <= 2)
    decreases(n)
    n != 0 && (parity(n - 1) != (next() > 0))
  }

  def byRecursion(): Unit = assert(!parity(2)) // fails: body assertion

  def clock(): Unit = assert(TimePoint.now() == TimePoint.now()) // fails: body assertion
}
