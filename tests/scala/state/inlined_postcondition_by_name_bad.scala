// expect: invalid
// why: The postcondition holds only for an argument with no effects.
import stainless.lang._

object InlinedPostconditionByName {
  inline def difference(value: => BigInt): BigInt = { value - value }.ensuring(_ == 0) // fails: postcondition
  def run(): Unit = {
    var n = BigInt(0)
    difference({ n += 1; n })
  }
}
