// expect: rejected
// why: The recursion of an `inline def` must end by constants.
import stainless.annotation._

object Powers {
  @ignore
  inline def power(inline n: Int): BigInt =
    inline if (n == 0) BigInt(1) else power(n - 1) + power(n - 1) // error: expanding `power` goes beyond the limit of 32

  def of(n: Int): BigInt = power(n)
}
