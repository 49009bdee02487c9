// expect: rejected
// why: The lambda would see a later assignment to the `var`.
import stainless.lang._

object InitialiserKeepsVar {
  class Gauge {
    var level: Int = 0
    var read: () => Int = () => level // error: a function that reads `level` may be kept
  }
  def run(): Unit = {
    val gauge = new Gauge
    gauge.level = 5
    assert(gauge.read() == 0)
  }
}
