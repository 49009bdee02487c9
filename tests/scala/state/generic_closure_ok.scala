// expect: valid
// why: Generic code may capture a value that never changes.
import stainless.lang._

object GenericClosure {
  case class Counter(var n: BigInt)
  def later[T](value: T, read: T => BigInt): () => BigInt = () => read(value)
  def run(): Unit = {
    val counter = Counter(0)
    val get = later[BigInt](counter.n, n => n)
    counter.n = 1
    assert(get() == 0)
  }
}
