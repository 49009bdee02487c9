// expect: unproved
// why: an induction may not lean on calls that never return

// flags: --check-measures=no --resource-limit=3000000
object Diverging {
  def stall(n: BigInt): Unit = { stall(n) }.ensuring(_ => false)
  def down(n: BigInt): BigInt = if (n <= 0) BigInt(0) else down(n - 1)
  def lemma(n: BigInt): Unit = {
    require(n >= 0)
    if (n < 10000000) stall(n) // fails: postcondition
  }.ensuring(_ => down(n) == 1)
}
