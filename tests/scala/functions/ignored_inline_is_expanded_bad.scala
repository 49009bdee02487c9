// expect: invalid
// why: An `@ignore inline def` is verified where it is called, with its `inline if` decided.
import stainless.annotation._

object Rows {
  final val Width = 2

  @ignore
  inline def sum(cells: Array[BigInt], inline from: Int, inline until: Int): BigInt =
    inline if (from >= until) BigInt(0) else cells(from) + sum(cells, from + 1, until) // fails: array index within bounds

  @ignore
  inline def twice[T](first: T, inline step: Unit): T = { step; step; first }

  @ignore
  inline def unused: String = scala.io.StdIn.readLine()

  def total(cells: Array[BigInt]): BigInt = {
    require(cells.length >= 2)
    sum(cells, 0, Width + 1)
  }.ensuring(_ == cells(0) + cells(1) + cells(2))

  def counted(): Unit = {
    var count = BigInt(0)
    val before = twice({ count += 1; count }, count *= 2)
    assert(before == 1 && count == 4)
  }
}
