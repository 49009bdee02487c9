// expect: invalid
// why: A `var` is not.
import stainless.annotation._
import stainless.lang._

object ValOfOpenTrait {
  @mutable trait Sensor { var id: BigInt; var reading: BigInt; def poll(): Unit }
  def run(sensor: Sensor): Unit = {
    val before = sensor.id
    var rounds = 0
    (while (rounds < 3) {
      sensor.poll()
      sensor.reading = 0
      rounds += 1
    }).invariant(rounds >= 0)
    assert(sensor.id == before) // fails: body assertion
  }
}
