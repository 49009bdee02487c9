// expect: valid
// why: The lambda reads only a `val`, so the later write does not matter.
import stainless.lang._

object LambdaReadsVal {
  case class Meter(rate: BigInt, var km: BigInt) { def fare: BigInt => BigInt = distance => distance * rate }
  def run(): Unit = {
    val meter = Meter(2, 2)
    val fare = meter.fare
    meter.km = 7
    assert(fare(3) == 6)
  }
}
