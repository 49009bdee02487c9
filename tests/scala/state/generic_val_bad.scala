// expect: rejected
// why: The `val` keeps what the state was when the instance was built.
import stainless.lang._

object GenericVal {
  case class Counter(var n: BigInt)
  case class Watched[T](value: T, read: T => BigInt) {
    val seen: BigInt = read(value) // error: `seen` changes state
  }
  def run(): Unit = {
    val watched = Watched[Counter](Counter(0), _.n) // error: `T` stands for a type that can change here
    watched.value.n = 1
    assert(watched.seen == 1) // error: an assertion must not have effects
  }
}
