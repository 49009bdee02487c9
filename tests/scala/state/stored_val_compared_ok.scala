// expect: valid
// why: Only the parameters are compared.
import stainless.lang._

object StoredValCompared {
  case class Gauge(var litres: BigInt)
  case class Tank(size: BigInt) { val gauge = Gauge(0) }
  def run(): Unit = {
    val tank = Tank(1)
    tank.gauge.litres = 5
    assert(tank.size == Tank(1).size)
  }
}
