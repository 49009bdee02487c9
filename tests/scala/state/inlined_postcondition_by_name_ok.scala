// expect: valid
// why: The argument gives the same value each time.
import stainless.lang._

object InlinedPostconditionByName {
  inline def difference(value: => BigInt): BigInt = { value - value }.ensuring(_ == 0)
  def run(): Unit = {
    var n = BigInt(0)
    difference({ n = 1; n })
  }
}
