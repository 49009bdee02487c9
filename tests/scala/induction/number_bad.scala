// expect: unproved
// flags: --resource-limit=500000
import stainless.annotation._
import stainless.collection._
import stainless.lang._

object Lemmas {
  def triangle(n: BigInt): BigInt = if (n <= 0) 0 else n + triangle(n - 1)

  def atLeastDouble(n: BigInt): Unit = {
    require(n >= -1) // fails: postcondition
  }.ensuring(_ => triangle(n) >= 2 * n - 1 && (n < 0 ==> triangle(n) > 0))
}
