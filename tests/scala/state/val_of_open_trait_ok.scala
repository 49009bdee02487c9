// expect: valid
// why: A `val` is the same after any call and any write, also in a loop.
import stainless.annotation._
import stainless.lang._

object ValOfOpenTrait {
  @mutable trait Sensor { val id: BigInt; var reading: BigInt; def poll(): Unit }
  def run(sensor: Sensor): Unit = {
    val before = sensor.id
    var rounds = 0
    (while (rounds < 3) {
      sensor.poll()
      sensor.reading = 0
      rounds += 1
    }).invariant(rounds >= 0)
    assert(sensor.id == before)
  }
}
