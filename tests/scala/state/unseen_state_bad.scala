// expect: invalid
// why: The fields stay, but the state that only `@extern` code sees does not.
import stainless.annotation._

object UnseenState {
  @mutable final class Device(val port: Int, var calls: BigInt) {
    @extern @pure def status: Int = ???
    @extern def reset(): Unit = ???
  }
  def run(device: Device): Unit = {
    val before = device.status
    device.reset()
    assert(device.status == before) // fails: body assertion
  }
}
