// expect: valid
// why: The hidden body of a local function may read the parameters around it, and agrees where those do.
import stainless.annotation._

object Hidden {
  def copy(n: BigInt): BigInt = { @extern val same: BigInt = n; same }
  def copier: BigInt => BigInt = n => { @extern @pure def same(): BigInt = n; same() }

  def values(): Unit = assert(copy(1) == copy(1))
  def lambdas(): Unit = assert(copier(1) == copier(1))
}
