// expect: valid
import stainless.annotation._

sealed trait Meter {
  @ghost def level: BigInt
  def fee(@ghost audit: BigInt): BigInt
}

case class Hidden() extends Meter {
  @ghost def level: BigInt = 1
  def fee(audit: BigInt): BigInt = 0
}
