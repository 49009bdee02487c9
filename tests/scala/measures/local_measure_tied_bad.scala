// expect: unproved
// flags: --resource-limit=200000
import stainless.collection._
import stainless.lang._

object Steps {
  def outer(n: BigInt): BigInt = {
    require(n >= 0)
    decreases(n, 1)
    def inner(m: BigInt): BigInt = {
      require(m >= 0)
      decreases(m, 0)
      if (m == 0) 0 else outer(m - 1) // fails: measure decreases
    }
    inner(n + 1)
  }
}
