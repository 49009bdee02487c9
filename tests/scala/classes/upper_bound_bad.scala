// expect: invalid
// confirmed: true
// why: The bound promises only that the weight is not negative.
import stainless.lang._

object Bounds {
  sealed abstract class Load { def weight: BigInt = { (??? : BigInt) }.ensuring(_ >= 0) }
  case class Crate(kilos: BigInt) extends Load { override def weight: BigInt = if (kilos > 0) kilos else 0 }
  def weigh[T <: Load](load: T): BigInt = { load.weight }.ensuring(_ > 0) // fails: postcondition
}
