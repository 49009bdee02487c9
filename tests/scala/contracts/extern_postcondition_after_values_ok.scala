// expect: valid
// why: The postcondition of `@extern` code may follow `val`s.
import stainless.annotation._

object Halves {
  @extern
  def between(n: BigInt): BigInt = {
    require(n > 0)
    val (low, high) = (n, 2 * n)
    (low + 1).ensuring(middle => low < middle && middle <= high)
  }

  def use(): BigInt = 10 / between(4)
}
