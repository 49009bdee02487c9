// expect: valid
// why: A pure call changes nothing.
import stainless.annotation._

object UnseenState {
  @mutable final class Device(val port: Int, var calls: BigInt) {
    @extern @pure def status: Int = ???
    @extern @pure def reset(): Unit = ???
  }
  def run(device: Device): Unit = {
    val before = device.status
    device.reset()
    assert(device.status == before)
  }
}
