// expect: rejected
// why: The `val` gives the same array at each call, so the write is not lost.
import stainless.lang._

object ValImplementsDef {
  sealed trait Source { def cells: Array[Int] }
  final class Fixed extends Source { val cells: Array[Int] = Array(0) }
  def run(): Unit = {
    val source: Source = new Fixed
    source.cells(0) = 1
    assert(source.cells(0) == 0) // error: may share an object
  }
}
