// expect: valid
// why: without termination checks, an induction may still call functions that are shown to end

// flags: --check-measures=no --resource-limit=3000000
object Diverging {
  def stall(n: BigInt): Unit = { () }.ensuring(_ => true)
  def down(n: BigInt): BigInt = if (n <= 0) BigInt(0) else down(n - 1)
  def lemma(n: BigInt): Unit = {
    require(n >= 0)
    if (n < 10000000) stall(n)
  }.ensuring(_ => down(n) == 0)
}
