// expect: valid
// why: The lambda that reads the `var` is gone when the instance is built.
import stainless.lang._

object InitialiserKeepsVar {
  class Gauge {
    var level: Int = 0
    var history: Array[Int] = Array.fill(3)(level)
  }
  def run(): Unit = {
    val gauge = new Gauge
    gauge.level = 5
    assert(gauge.history(0) == 0)
  }
}
