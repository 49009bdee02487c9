// expect: rejected
// why: The lambda reads the `var` that is written.
import stainless.lang._

object LambdaReadsVal {
  case class Meter(rate: BigInt, var km: BigInt) { def fare: BigInt => BigInt = distance => distance * km }
  def run(): Unit = {
    val meter = Meter(2, 2)
    val fare = meter.fare
    meter.km = 7 // error: which a lambda or a `lazy val` has captured
    assert(fare(3) == 6)
  }
}
