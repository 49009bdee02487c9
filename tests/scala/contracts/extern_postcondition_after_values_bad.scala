// expect: rejected
// why: The postcondition of `@extern` code may follow `val`s, but not code that is hidden.
import stainless.annotation._

object Halves {
  @extern
  def between(n: BigInt): BigInt = {
    require(n > 0)
    println(n)
    val (low, high) = (n, 2 * n)
    (low + 1).ensuring(middle => low < middle && middle <= high) // error: the postcondition of `@extern` code must enclose its
  }

  def use(): BigInt = 10 / between(4)
}
