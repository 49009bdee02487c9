// expect: valid
// why: Each instance has its own gauge, which the inherited method sets.
import stainless.lang._

object InheritedVal {
  case class Gauge(var litres: BigInt)
  sealed abstract class Tank { val gauge = Gauge(0); def fill(litres: BigInt): Unit = gauge.litres = litres }
  case class Plain() extends Tank
  def run(): Unit = {
    val tank = Plain()
    tank.fill(5)
    assert(tank.gauge.litres == 5)
  }
}
