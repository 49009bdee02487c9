// expect: rejected
// why: A call of the real member would depend on the ghost one, and a ghost argument would reach a real parameter.
import stainless.annotation._

sealed trait Meter {
  def level: BigInt
  def fee(@ghost audit: BigInt): BigInt
}

case class Hidden() extends Meter {
  @ghost def level: BigInt = 1 // error: `level` is ghost
  def fee(audit: BigInt): BigInt = audit // error: `audit` is ghost
}
