// expect: valid
// why: A method reads the state at each call.
import stainless.lang._

object GenericVal {
  case class Counter(var n: BigInt)
  case class Watched[T](value: T, read: T => BigInt) {
    def seen: BigInt = read(value)
  }
  def run(): Unit = {
    val watched = Watched[Counter](Counter(0), _.n)
    watched.value.n = 1
    assert(watched.seen == 1)
  }
}
