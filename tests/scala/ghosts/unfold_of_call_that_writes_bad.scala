// expect: invalid
// why: A call that ghost code unfolds is only spoken of, so it changes nothing.
import stainless.annotation._
import stainless.lang._

object Meters {
  case class Meter(var reading: BigInt)

  @opaque
  def tick(meter: Meter): Unit = meter.reading += 1

  def once(meter: Meter): Unit = {
    ghost(unfold(tick(meter)))
    tick(meter) // fails: postcondition
  }.ensuring(_ => meter.reading == old(meter).reading + 2)
}
