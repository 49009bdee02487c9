// expect: rejected
// why: The JVM leaves the written `val` out of the comparison.
import stainless.lang._

object StoredValCompared {
  case class Gauge(var litres: BigInt)
  case class Tank(size: BigInt) { val gauge = Gauge(0) }
  def run(): Unit = {
    val tank = Tank(1)
    tank.gauge.litres = 5
    assert(tank != Tank(1)) // error: whose `gauge` the JVM leaves out
  }
}
