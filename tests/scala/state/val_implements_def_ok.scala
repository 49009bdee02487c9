// expect: valid
// why: Reading the array through the `def` gives its contents.
import stainless.lang._

object ValImplementsDef {
  sealed trait Source { def cells: Array[Int] }
  final class Fixed extends Source { val cells: Array[Int] = Array(0) }
  def run(): Unit = {
    val source: Source = new Fixed
    assert(source.cells(0) == 0)
  }
}
